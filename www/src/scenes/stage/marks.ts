import type { Store } from "../../app/store";
import type { Point } from "../../protocol/types";
import type { MapGrid } from "../../render/map-grid";
import { circle, drawLines, type Lines, overlayLines } from "../../render/overlays";
import { contextOf, element, setText } from "../../ui/dom";
import { describeRegion, outlineOf } from "./region";
import type { Shown } from "./shown";

function describePoint(point: Point, grid: MapGrid): string {
  const write = (place: Point): string => `(${place.map((along) => along.toFixed(2).replace("-", "−")).join(", ")})`;
  return `${write(point)} goes to ${write(grid.place(point, 1))}, and areas there are multiplied by ${grid.swelling(point, 1).toFixed(2)}.`;
}

/** All that is drawn over the two flat pictures: overlays, the marked region, and the pointer with its partner. */
export class Marks {
  /** Where the user points, and in which pane. */
  pointer: { place: Point; isInResult: boolean } | undefined;
  readonly #store: Store;
  #described: { grid: MapGrid; region: number[]; text: string } | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /** The overlays and the region at a time. */
  async lines(shown: Shown, time: number): Promise<Lines[]> {
    const { overlays, region } = this.#store.settings;
    if (shown.facts.isSolid || overlays.length + region.length === 0) return [];
    const grid = await shown.grid(shown.rival(this.#store.settings));
    const solverMesh = overlays.includes("mesh") ? await shown.solverMesh() : undefined;
    const outline = region.length > 0 ? [outlineOf(region, grid).map((point) => grid.place(point, time))] : [];
    return [
      ...overlays.flatMap((overlay) => overlayLines(overlay, grid, time, solverMesh)),
      { colour: "#2ee6b0", lines: outline, width: 2.5 },
    ];
  }

  async draw(shown: Shown, size: number): Promise<void> {
    const { settings } = this.#store;
    const { pointer } = this;
    const grid =
      !shown.facts.isSolid && (pointer ?? settings.region.length > 0)
        ? await shown.grid(shown.rival(settings))
        : undefined;
    const point = pointer && grid?.origin(pointer.place, pointer.isInResult ? settings.time : 0);
    for (const [selector, time] of [
      ["#source-marks", 0],
      ["#result-marks", settings.time],
    ] as const) {
      const lines = await this.lines(shown, time);
      if (grid && point)
        lines.push({
          colour: "#ffffff",
          lines: [0.04, 0.003].map((radius) => circle(grid.place(point, time), radius)),
          width: 2.5,
        });
      const side = lines.length > 0 ? size : 1;
      drawLines(contextOf(Object.assign(element(selector, HTMLCanvasElement), { width: side, height: side })), lines);
    }
    setText("#pointed", grid && point ? describePoint(point, grid) : "");
    setText(
      "#marked",
      grid && settings.region.length > 0 ? await this.#describeRegion(settings.region, grid, shown) : "",
    );
  }

  async #describeRegion(region: number[], grid: MapGrid, shown: Shown): Promise<string> {
    if (this.#described?.grid !== grid || this.#described.region !== region)
      this.#described = { grid, region, text: await describeRegion(region, grid, shown) };
    return this.#described.text;
  }
}
