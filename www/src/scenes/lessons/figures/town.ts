/** Bakeries, cafés and the routes between them, on a sheet that reaches 5 to each side. */

import type { Point } from "../../../protocol/types";
import { make, makeSvg } from "../../../ui/dom";

export const REACH = 5;
export const BAKERY_NAMES = ["A", "B", "C", "D"];
export const CAFE_NAMES = ["1", "2", "3", "4"];

/** The town of the lessons on plans and on prices. */
export const BAKERIES: Point[] = [
  [-2, 2],
  [3, 2],
  [1, -3],
];
export const CAFES: Point[] = [
  [0, 4],
  [-4, -2],
  [4, -2],
];
export const LABELS = {
  bakeries: BAKERIES.map((_, index) => `Bakery ${BAKERY_NAMES[index] ?? ""}`),
  cafes: CAFES.map((_, index) => `Café ${CAFE_NAMES[index] ?? ""}`),
};

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** An entry that the list is known to have. */
export function at<T>(list: T[], index: number): T {
  const entry = list[index];
  if (entry === undefined) throw new Error(`A list of ${list.length} has no entry ${index}.`);
  return entry;
}

export function distance(from: Point, to: Point): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

export function halfSquare(from: Point, to: Point): number {
  return ((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2) / 2;
}

/** With y up, as in all that follows. */
export function route(from: Point, to: Point, tone: string, width: number): SVGElement {
  const [[x1, y1], [x2, y2]] = [from, to];
  return makeSvg("line", { class: tone, x1, y1: -y1, x2, y2: -y2, "stroke-width": width });
}

export function dot([x, y]: Point, tone: string, radius: number): SVGElement {
  return makeSvg("circle", { class: tone, cx: x, cy: -y, r: radius });
}

export function label([x, y]: Point, tone: string, words: string, size: number): SVGElement {
  return makeSvg("text", { class: tone, x, y: -y, "font-size": size }, words);
}

export function pathThrough(points: Point[]): string {
  return points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${x} ${-y}`).join("");
}

/** Bakeries are round and cafés square, with areas in proportion to their shares. */
export function shops(supplies: number[], demands: number[]): SVGElement[] {
  const radius = (sizes: number[], index: number): number => Math.max(0.35, Math.sqrt(at(sizes, index) / sum(sizes)));
  return [
    ...BAKERIES.flatMap((place, index) => [
      dot(place, "source", radius(supplies, index)),
      label(place, "inverse", at(BAKERY_NAMES, index), 0.6),
    ]),
    ...CAFES.flatMap(([x, y], index) => {
      const half = 0.89 * radius(demands, index);
      return [
        makeSvg("rect", { class: "target", x: x - half, y: -y - half, width: 2 * half, height: 2 * half, rx: 0.1 }),
        label([x, y], "inverse", at(CAFE_NAMES, index), 0.6),
      ];
    }),
  ];
}

/** A row for each bakery and a column for each café, with a note beside each name. */
export function routeTable(notes: [string[], string[]], cell: (from: number, to: number) => HTMLElement): HTMLElement {
  const head = (scope: string, className: string, name: string, note: string): HTMLElement =>
    make("th", { scope, className }, name, " ", make("small", {}, note));
  const columns = notes[1].map((note, to) => head("col", "target", at(CAFE_NAMES, to), note));
  const rows = notes[0].map((note, from) =>
    make("tr", {}, head("row", "source", at(BAKERY_NAMES, from), note), ...CAFES.map((_, to) => cell(from, to))),
  );
  return make("table", {}, make("tr", {}, make("td", {}), ...columns), ...rows);
}

export function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}
