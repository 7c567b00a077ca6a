/** The mass in a marked region, counted before the map and again after it. */

import type { Density, Point } from "../../protocol/types";
import type { MapGrid } from "../../render/map-grid";
import { circle } from "../../render/overlays";
import { percent } from "../../ui/format";
import type { Shown } from "./shown";

export const REGION_COLOUR = "#2ee6b0";
const SAMPLES = 600;

export function outlineOf([x = 0, y = 0, radius = 0]: number[], grid: MapGrid): Point[] {
  return circle([x, y], radius, 240).map((point) => grid.clamp(point));
}

/** The share of a box's mass that lies within a closed line. */
function shareWithin(outline: Point[], [width, height]: Point, density?: Density): number {
  const [columns, rows] = density?.shape ?? [1, 1];
  let [inside, total] = [0, 0];
  for (let row = 0.5; row < SAMPLES; row++) {
    const y = height * ((2 * row) / SAMPLES - 1);
    const crossings = outline.flatMap(([x1, y1], index) => {
      const [x0, y0] = outline.at(index - 1) ?? [x1, y1];
      return y0 > y === y1 > y ? [] : [x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)];
    });
    for (let column = 0.5; column < SAMPLES; column++) {
      const x = width * ((2 * column) / SAMPLES - 1);
      const mass =
        density?.values[Math.floor((row * rows) / SAMPLES) * columns + Math.floor((column * columns) / SAMPLES)] ?? 1;
      total += mass;
      if (crossings.reduce((isInside, crossing) => isInside !== crossing < x, false)) inside += mass;
    }
  }
  return inside / total;
}

export async function describeRegion(region: number[], grid: MapGrid, shown: Shown): Promise<string> {
  const { halfSides, targetSides, problem } = shown.facts;
  const before = outlineOf(region, grid);
  const after = before.map((point) => grid.place(point, 1));
  const filled = problem.onto === "disc" ? Math.PI / 4 : 1;
  const masses = [
    shareWithin(before, halfSides, await shown.density("sample")),
    shareWithin(after, targetSides, await shown.density("target")) / filled,
  ].map(percent);
  const areas = [shareWithin(before, halfSides), shareWithin(after, targetSides) / filled].map(percent);
  return `The marked region holds ${masses.join(" of the mass before, and ")} after. Its share of the area goes from ${areas.join(" to ")}.`;
}
