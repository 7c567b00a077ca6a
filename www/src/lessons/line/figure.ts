/** Transport on a line, by cumulative distributions. */

import type { LiveValues, View } from "../../shell/place";
import { element, makeSvg } from "../../ui/dom";
import { sum } from "../../ui/numbers";
import type { Problem } from "./problem";

const CELLS = 400;
const GRAINS = 25;
const [LEFT, WIDTH] = [30, 580];

interface Heap {
  /** On equal cells of [0, 1], with total mass 1. */
  density: number[];
  /** At the cells' edges. */
  cumulative: number[];
}

function heap(...peaks: [middle: number, width: number][]): Heap {
  const raw = Array.from(
    { length: CELLS },
    (_, cell) =>
      0.06 + sum(peaks.map(([middle, width]) => Math.exp(-((((cell + 0.5) / CELLS - middle) / width) ** 2)))),
  );
  const total = sum(raw);
  let below = 0;
  return {
    density: raw.map((value) => (value * CELLS) / total),
    cumulative: [0, ...raw.map((value) => (below += value / total))],
  };
}

/** The place with this share of the mass to its left. */
function quantile({ cumulative, density }: Heap, share: number): number {
  const cell = cumulative.findLastIndex((below) => below <= share);
  return cell / CELLS + (share - (cumulative[cell] ?? 0)) / (density[cell] ?? 1);
}

const x = (place: number): number => LEFT + WIDTH * place;
const label = (left: number, top: number, text: string): SVGElement => makeSvg("text", { x: left, y: top }, text);
const curve = (values: number[], base: number, scale: number): string =>
  values.map((value, index) => `${x(index / (values.length - 1))},${base - scale * value}`).join(" ");

function drawing(source: Heap, target: Heap): SVGElement[] {
  const grains = Array.from({ length: GRAINS }, (_, grain) =>
    [source, target].map((own) => x(quantile(own, (grain + 0.5) / GRAINS))),
  );
  const [from = 0, to = 0] = grains[(GRAINS - 1) / 2] ?? [];
  const filled = (own: Heap, index: number, base: number, scale: number): SVGElement =>
    makeSvg("polygon", {
      class: `heap series-${index}`,
      points: `${x(0)},${base} ${curve(own.density, base, scale)} ${x(1)},${base}`,
    });
  return [
    filled(source, 0, 90, 20),
    filled(target, 1, 170, -14),
    ...grains.map(([top = 0, bottom = 0]) =>
      makeSvg("path", { class: top === from ? "chosen" : "grain", d: `M${top} 90L${bottom} 170` }),
    ),
    label(4, 60, "f"),
    label(4, 200, "g"),
    makeSvg("path", { class: "rule", d: `M${x(0)} 270H${x(1)}M${x(0)} 410H${x(1)}` }),
    ...[source, target].map((own, index) =>
      makeSvg("polyline", { class: `series-${index}`, points: curve(own.cumulative, 410, 140) }),
    ),
    makeSvg("path", { class: "chosen", d: `M${from} 410V340H${to}V410` }),
    label(from - 4, 428, "x"),
    label(to - 12, to - from < 30 && to - from > -20 ? 444 : 428, "T(x)"),
    label(4, 275, "1"),
    label(4, 414, "0"),
    label(x(quantile(source, 0.85)) - 22, 290, "F"),
    label(x(quantile(target, 0.85)) + 12, 298, "G"),
  ];
}

export function figure(): View<Problem> {
  const live: LiveValues = {};
  const solve = ({ peak }: Problem): Promise<boolean> => {
    const source = heap([0.25, 0.12]);
    const target = heap([0.5, 0.07], [peak, 0.07]);
    const shares = Array.from({ length: 1000 }, (_, index) => (index + 0.5) / 1000);
    live.lineCost = (
      sum(shares.map((share) => (quantile(source, share) - quantile(target, share)) ** 2)) / 2000
    ).toFixed(4);
    [live.from, live.to] = [source, target].map((own) => quantile(own, 0.5).toFixed(2));
    element("#line svg", SVGElement).replaceChildren(...drawing(source, target));
    return Promise.resolve(true);
  };
  return { solve, draw: () => undefined, live };
}
