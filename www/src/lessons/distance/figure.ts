/** One shape slides past another, over the curves of two ways to compare them. */

import { dot, label, pathThrough, route } from "../../figures/marks";
import { notesOnPhotos } from "../../figures/shapes";
import { frame, pane, picker, sheet, slider } from "../../figures/widgets";
import type { Provided } from "../../pictures/pictures";
import type StippleWorker from "../../places/stipple/worker";
import type { Density, Plan, Point } from "../../protocol/types";
import { AS_SHAPE } from "../../protocol/weighing";
import type { LiveValues, Tools, View } from "../../shell/place";
import { makeSvg } from "../../ui/dom";
import { wholePercent } from "../../ui/format";
import { at, clamp, sum } from "../../ui/numbers";
import { onDrag } from "../../ui/pointer";
import { FARTHEST, type Problem, type Settings } from "./problem";

/** Each shape is so many points of equal mass. */
const POINTS = 250;
/** Along a side of a shape's frame, which is 2 wide. */
const PIXELS = 80;
const REACH = FARTHEST + 1.1;
const SHIFTS = Array.from({ length: 121 }, (_, index) => FARTHEST * (index / 60 - 1));
/** Where the shapes' middles and the charts' feet lie on the sheet, and how tall a chart is. */
const [SHAPES_AT, PIXELS_AT, DISTANCE_AT, TALL] = [2.8, -0.75, -3.75, 1.7];

interface Shape {
  sites: Point[];
  radius: number;
  pixels: Float64Array;
}

interface Pair {
  moving: Shape;
  fixed: Shape;
  /** Between them where they are, before any shift. */
  plan: Plan;
}

/** Masses that sum to 1, on the frame's pixels. */
function inFrame({ shape: [columns, rows], values }: Density, [width, height]: Point): Float64Array {
  const pixels = new Float64Array(PIXELS ** 2);
  // Sampled more finely than either grid, so that no pixel is passed over.
  const samples = 8 * PIXELS;
  const index = (sample: number, half: number, count: number): number =>
    Math.floor((((2 * sample + 1) / samples - 1) / half + 1) * (count / 2));
  for (let up = 0; up < samples; up++)
    for (let across = 0; across < samples; across++) {
      const column = index(across, width, columns);
      const row = index(up, height, rows);
      const pixel = (up >> 3) * PIXELS + (across >> 3);
      if (column >= 0 && column < columns) pixels[pixel] = (pixels[pixel] ?? 0) + (values[row * columns + column] ?? 0);
    }
  const total = sum([...pixels]) || 1;
  return pixels.map((mass) => mass / total);
}

/** The share of the mass that the shapes do not have in common. */
function pixelDifference(moving: Shape, fixed: Shape, shift: number): number {
  const columns = Math.round((shift * PIXELS) / 2);
  const common = moving.pixels.reduce((total, mass, pixel) => {
    const column = (pixel % PIXELS) + columns;
    return total + (column >= 0 && column < PIXELS ? Math.min(mass, fixed.pixels[pixel + columns] ?? 0) : 0);
  }, 0);
  return Math.max(0, 1 - common);
}

function shifted({ sites }: Shape, right: number, up = 0): Point[] {
  return sites.map(([x, y]) => [x + right, y + up]);
}

/** A shift adds the same to the cost of every plan, so the cheapest one stays the same. */
function distanceAt({ moving, fixed, plan }: Pair, shift: number): number {
  const middle = ({ sites }: Shape): number => sum(sites.map(([x]) => x)) / sites.length;
  return Math.sqrt(Math.max(0, 2 * plan.cost + shift * (shift + 2 * (middle(moving) - middle(fixed)))));
}

function chart(title: string, tone: string, foot: number, most: number, curve: Point[], now: Point): SVGElement[] {
  const place = ([shift, value]: Point): Point => [shift, foot + (TALL * value) / most];
  return [
    label([0, foot + TALL + 0.4], tone, title, 0.32),
    route([-FARTHEST, foot], [FARTHEST, foot], "faint", 0.02),
    makeSvg("path", { class: `${tone} curve`, d: pathThrough(curve.map(place)) }),
    route(place([now[0], 0]), place(now), tone, 0.02),
    dot(place(now), tone, 0.11),
  ];
}

export function figure({ store, solver, pictures }: Tools<Settings>): View<Problem> {
  const stippling = solver.part<StippleWorker>("places/stipple");
  const live: LiveValues = {};
  const drawing = sheet("Two shapes, and two curves of how they differ as one slides", REACH);
  const surface = frame(drawing);
  surface.classList.add("slidable");
  onDrag(surface, surface, {
    isEnabled: () => true,
    move: (_, [x]) => store.drag({ shift: Math.round(20 * clamp(REACH * x, -FARTHEST, FARTHEST)) / 20 }),
    end: () => store.set(),
  });
  let solved: (Pair & { distances: Point[]; differences: Point[]; notes: string[] }) | undefined;

  const shapeOf = async ({ key, halfSides }: Provided): Promise<Shape | undefined> => {
    const report = await stippling((worker) => worker.solve(key, AS_SHAPE, POINTS));
    const density = await solver.ask(({ sources }) => sources.density(key, AS_SHAPE));
    return report && { sites: report.sites, radius: report.radius, pixels: inFrame(density, halfSides) };
  };

  const solve = async (problem: Problem): Promise<boolean> => {
    const { first, second } = await pictures.provide(problem);
    const fixed = await shapeOf(first);
    const moving = await shapeOf(second);
    if (!fixed || !moving) return false;
    const plan = await solver.ask((remote) => remote.plan({ sources: moving.sites, targets: fixed.sites }));
    const pair = { moving, fixed, plan };
    solved = {
      ...pair,
      distances: SHIFTS.map((shift) => [shift, distanceAt(pair, shift)]),
      differences: SHIFTS.map((shift) => [shift, pixelDifference(moving, fixed, shift)]),
      notes: notesOnPhotos(Object.values(problem)),
    };
    return true;
  };
  const draw = (): void => {
    if (!solved) return;
    const { moving, fixed, plan, distances, differences } = solved;
    const { shift } = store.settings;
    const distance = distanceAt(solved, shift);
    const difference = pixelDifference(moving, fixed, shift);
    const [starts, ends] = [shifted(moving, shift, SHAPES_AT), shifted(fixed, 0, SHAPES_AT)];
    drawing.replaceChildren(
      ...plan.shipments
        .filter(({ from }) => from % 20 === 0)
        .map(({ from, to }) => route(at(starts, from), at(ends, to), "best wide", 0.02)),
      ...ends.map((place) => dot(place, "target", fixed.radius)),
      ...starts.map((place) => dot(place, "source", moving.radius)),
      ...chart("Difference of pixels", "fault", PIXELS_AT, 1, differences, [shift, difference]),
      ...chart("Wasserstein distance", "best", DISTANCE_AT, Math.max(...distances.map(([, own]) => own)), distances, [
        shift,
        distance,
      ]),
    );
    Object.assign(live, { distance: distance.toFixed(2), difference: wholePercent(difference) });
  };
  return {
    parts: {
      panes: [pane("Drag sideways", surface)],
      controls: [
        slider("Slide by", "shift", [-FARTHEST, FARTHEST, 0.05]),
        picker("Sliding", "second"),
        picker("Fixed", "first"),
      ],
    },
    solve,
    draw,
    live,
    notes: () => solved?.notes ?? [],
  };
}
