/** The numbers in the texts of the lessons that use the stage. */

import type { LiveValues } from "../../app/runner";
import type { Store } from "../../app/store";
import type { Point } from "../../protocol/types";
import { type MapGrid, spreadOver } from "../../render/map-grid";
import { capitalised, duration, percent } from "../../ui/format";
import { mapName } from "../stage/map-name";
import type { Stage } from "../stage/stage";
import { distance } from "./figures/numbers";

const SPACING = 0.05;

/** How far apart two neighbours in the source end up, at most. */
function widestJump(grid: MapGrid): number {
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

export async function measureStage({ settings }: Store, { shown, report }: Stage): Promise<LiveValues> {
  if (!shown || !report) return {};
  const [width, height] = shown.facts.halfSides;
  const live: LiveValues = {
    map: capitalised(`the ${mapName(report)}`),
    cost: report.cost.toPrecision(4),
    misplaced: percent(report.mass_error),
    round: String(report.rounds ?? "–"),
    seconds: duration(report.seconds),
    contrast: settings.contrast === Infinity ? "∞" : String(settings.contrast),
    angle: `${settings.angle}°`,
    volumeFactor: ((settings.onto === "ball" ? Math.PI / 6 : 1) / (width * height)).toFixed(3),
  };
  if (settings.lesson === "cheapest")
    for (const [kind, cost] of await shown.rivalCosts(settings.angle)) live[kind] = cost.toPrecision(4);
  if (shown.facts.isSolid || !["brenier", "mass", "shapes"].includes(settings.lesson ?? "")) return live;
  const grid = await shown.grid(shown.rival(settings));
  if (settings.lesson === "shapes") return { ...live, spacing: String(SPACING), jump: widestJump(grid).toFixed(2) };
  const factors = spreadOver(grid.halfSides, 40, 40, 0.5).map((point) => grid.swelling(point, 1));
  live.middleFactor = grid.swelling([0, 0], 1).toFixed(2);
  live.cornerFactor = grid.swelling([0.85 * width, 0.85 * height], 1).toFixed(2);
  live.leastFactor = Math.min(...factors).toFixed(2);
  live.mostFactor = Math.max(...factors).toFixed(2);
  return live;
}
