/** Bakeries, cafés and the routes between them, on a sheet that reaches 5 to each side. */

import { dot, label } from "../../figures/marks";
import type { Point } from "../../protocol/types";
import { make, makeSvg } from "../../ui/dom";
import { at, sum } from "../../ui/numbers";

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
