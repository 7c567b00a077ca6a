/** Prices to set by hand in a small town, and the best ones in a large town. */

import { dot, route } from "../../figures/marks";
import { button, frame, listSliders, pane, row, sheet, slider, turnableFrame, when } from "../../figures/widgets";
import { SolverError } from "../../protocol/errors";
import type { Plan, Point } from "../../protocol/types";
import type { LiveValues, Tools, View } from "../../shell/place";
import { make } from "../../ui/dom";
import { counted, percent } from "../../ui/format";
import { at, halfSquare, sum } from "../../ui/numbers";
import { BAKERIES, BAKERY_NAMES, CAFE_NAMES, CAFES, LABELS, REACH, routeTable, shops } from "../course/town";
import { drawBowl, type Face, facesOf, heightOf, type Priced } from "./bowl";
import type { Problem, Settings } from "./problem";

const [LOAVES, ORDERS] = [
  [3, 2, 1],
  [2, 2, 2],
];
const PRICES = [0, 12, 0.5];
const MOST_POINTS = 500;
/** The large town is a disc that goes to an ellipse, so Brenier's potential is known: ½(a x² + b y²). */
const [RADIUS, STRETCHES] = [3, [1.5, 0.8] as Point];

/** Evenly over the disc, as a sunflower's seeds are. */
function sunflower(count: number, turn: number, [across, up]: Point): Point[] {
  return Array.from({ length: count }, (_, seed) => {
    const radius = RADIUS * Math.sqrt((seed + 0.5) / count);
    const angle = turn * seed * Math.PI * (3 - Math.sqrt(5));
    return [across * radius * Math.cos(angle), up * radius * Math.sin(angle)];
  });
}

function priced(places: Point[], prices: number[], names: string[] = []): Priced[] {
  return places.map((place, index) => ({ place, price: at(prices, index), name: names[index] }));
}

/** The root mean square distance from Brenier's potential, up to a constant, as a share of its range. */
function gapOf(bakeries: Priced[]): number {
  const potential = ([x, y]: Point): number => (STRETCHES[0] * x * x + STRETCHES[1] * y * y) / 2;
  const gaps = bakeries.map((bakery) => heightOf(bakery) - potential(bakery.place));
  const mean = sum(gaps) / gaps.length;
  return Math.sqrt(sum(gaps.map((gap) => (gap - mean) ** 2)) / gaps.length) / potential([RADIUS, 0]);
}

export function figure({ store, solver }: Tools<Settings>): View<Problem> {
  const live: LiveValues = {};
  const town = sheet("Bakeries, cafés and routes", REACH);
  const bowl = sheet("A bowl with a flat face for each café", 1);
  const table = frame();
  const turnable = turnableFrame(store, "The bowl", bowl);
  let plan: Plan | undefined;
  let large: { bakeries: Priced[]; cafes: Priced[]; faces: Face[] } | undefined;

  const solve = async ({ points: count }: Problem): Promise<boolean> => {
    if (count && count > MOST_POINTS)
      throw new SolverError("setting", `${count} points are past this lesson's limit of ${MOST_POINTS}`);
    const [sources, targets] = count
      ? [sunflower(count, 1, [1, 1]), sunflower(count, -1, STRETCHES)]
      : [BAKERIES, CAFES];
    const weights = count ? {} : { source_weights: LOAVES, target_weights: ORDERS };
    plan = await solver.ask((remote) => remote.plan({ sources, targets, ...weights }));
    const [bakeries, cafes] = [priced(sources, plan.source_prices), priced(targets, plan.target_prices)];
    large = count ? { bakeries, cafes, faces: facesOf(cafes, RADIUS) } : undefined;
    return true;
  };

  const drawLarge = ({ shipments, cost }: Plan, { bakeries, cafes, faces }: NonNullable<typeof large>): void => {
    const size = Math.min(0.2, 0.9 / Math.sqrt(cafes.length));
    town.replaceChildren(
      ...shipments.map(({ from, to }) => route(at(bakeries, from).place, at(cafes, to).place, "best", size / 3)),
      ...bakeries.map(({ place }) => dot(place, "source", size)),
      ...cafes.map(({ place }) => dot(place, "target", size)),
    );
    const lowest = Math.min(...bakeries.map(heightOf));
    bowl.replaceChildren(...drawBowl(faces, [], RADIUS, [lowest - 1, lowest + 8], store.settings.turn));
    const earned = sum([...bakeries, ...cafes].map(({ price }) => price)) / cafes.length;
    Object.assign(live, {
      points: String(cafes.length),
      earned: earned.toFixed(4),
      cost: cost.toFixed(4),
      gap: percent(gapOf(bakeries)),
    });
  };

  const drawSmall = ({ cost }: Plan): void => {
    const { "bakery-prices": pickUps, "cafe-prices": deliveries, turn } = store.settings;
    const routes = BAKERIES.flatMap((bakery, from) =>
      CAFES.map((cafe, to) => {
        const charged = at(pickUps, from) + at(deliveries, to);
        const trip = halfSquare(bakery, cafe);
        const tone = charged > trip + 1e-9 ? "fault" : charged > trip - 1e-9 ? "best" : "faint";
        return {
          bakery,
          cafe,
          tone,
          words: `${Number(charged.toFixed(2))} ${{ fault: ">", best: "=", faint: "<" }[tone]} ${trip}`,
        };
      }),
    );
    town.replaceChildren(
      ...routes.map(({ bakery, cafe, tone }) => route(bakery, cafe, tone, tone === "faint" ? 0.04 : 0.16)),
      ...shops(LOAVES, ORDERS),
    );
    const loaves = (counts: number[]): string[] => counts.map((count) => `(${counted(count, "loaf", "loaves")})`);
    table.replaceChildren(
      routeTable([loaves(LOAVES), loaves(ORDERS)], (from, to) => {
        const { tone, words } = at(routes, from * CAFES.length + to);
        return make("td", { className: tone }, words);
      }),
    );
    const faces = facesOf(priced(CAFES, deliveries, CAFE_NAMES), 4.2);
    bowl.replaceChildren(...drawBowl(faces, priced(BAKERIES, pickUps, BAKERY_NAMES), 4.2, [-10, 16], turn));
    const earned = sum([...pickUps, ...deliveries].map((price, index) => price * at([...LOAVES, ...ORDERS], index)));
    const least = cost * sum(LOAVES);
    const verdict = routes.some(({ tone }) => tone === "fault")
      ? "But a route is too dear, so the deal is off."
      : earned > least - 1e-9
        ? "No prices earn more."
        : "You can earn more.";
    Object.assign(live, { earned: earned.toFixed(1), cost: least.toFixed(1), verdict });
  };

  const takeBest = (): void => {
    if (!plan || large) return;
    const shift = Math.min(...plan.target_prices);
    const moved = (prices: number[], by: number): number[] => prices.map((price) => Number((price + by).toFixed(6)));
    store.set({ "bakery-prices": moved(plan.source_prices, shift), "cafe-prices": moved(plan.target_prices, -shift) });
  };
  return {
    parts: {
      panes: [
        pane("The routes", frame(town)),
        pane("The prices as a bowl", turnable),
        when("few", pane("Your two prices, against the trip's cost", table, "strip")),
      ],
      controls: [
        when("few", listSliders(store, "bakery-prices", "source", LABELS.bakeries, PRICES)),
        when("few", listSliders(store, "cafe-prices", "target", LABELS.cafes, PRICES)),
        when("few", row(button("Show the best prices", takeBest))),
        when("many", slider("Bakeries and cafés", "points", [10, MOST_POINTS, 10])),
      ],
    },
    solve,
    draw: () => plan && (large ? drawLarge(plan, large) : drawSmall(plan)),
    live,
  };
}
