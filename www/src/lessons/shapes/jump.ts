import type { Point } from "../../protocol/types";
import { type MapGrid, spreadOver } from "../../render/map-grid";
import { distance } from "../../ui/numbers";

export const SPACING = 0.05;

/** How far apart two neighbours in the source end up, at most. */
export function widestJump(grid: MapGrid): number {
  const pairs = spreadOver(grid.halfSides, 80, 80, 0.5).flatMap(([x, y]): [Point, Point][] => [
    [
      [x, y],
      [x + SPACING, y],
    ],
    [
      [x, y],
      [x, y + SPACING],
    ],
  ]);
  const isInside = (point: Point): boolean => grid.hasMass(point) && grid.clamp(point).join() === point.join();
  const jumps = pairs
    .filter((pair) => pair.every(isInside))
    .map(([a, b]) => distance(grid.place(a, 1), grid.place(b, 1)));
  return Math.max(0, ...jumps);
}
