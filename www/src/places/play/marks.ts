import type { Store } from "../../shell/store";
import type { Point, SolverMesh } from "../../protocol/types";
import { cameraFor, depthBehind, type Motion } from "../../render/camera";
import { MapGrid } from "../../render/map-grid";
import { circle, drawLines, type Lines, overlayLines } from "../../render/overlays";
import type { Screen } from "../../render/screen";
import type { SolidGrid } from "../../render/solid-grid";
import { levelLines, solidOverlayLines } from "../../render/solid-overlays";
import { contextOf, element, setText } from "../../ui/dom";
import { describeRegion, outlineOf, REGION_COLOUR } from "./region";
import type { Shown } from "./shown";
import type { Settings } from "./problem";

function describePoint(point: Point, grid: MapGrid): string {
  const write = (place: Point): string => `(${place.map((along) => along.toFixed(2).replace("-", "−")).join(", ")})`;
  return `${write(point)} goes to ${write(grid.place(point, 1))}, and areas there are multiplied by ${grid.swelling(point, 1).toFixed(2)}.`;
}

/** What the marks are made from. */
interface Basis {
  shown: Shown;
  grid: MapGrid | SolidGrid;
  solverMesh: SolverMesh | null | undefined;
  solverEdges: Float64Array | undefined;
}

/** All that is drawn over the source and the result: overlays, the marked region, and the pointer with its partner. */
export class Marks {
  /** Where the user points, and in which pane. */
  pointer: { place: Point; isInResult: boolean } | undefined;
  readonly #store: Store<Settings>;
  readonly #motion: (isUnmoved?: boolean) => Motion;
  readonly #layers: { canvas: HTMLCanvasElement; screen: Screen; drawn?: { grid: unknown; key: string } }[];
  #basis: Basis | undefined;
  #described: { grid: MapGrid; region: number[]; text: string } | undefined;

  /** `motion` is the result's, or that of a picture that does not move. */
  constructor(store: Store<Settings>, motion: (isUnmoved?: boolean) => Motion, source: Screen, result: Screen) {
    this.#motion = motion;
    this.#store = store;
    this.#layers = [
      { canvas: element("#source-marks", HTMLCanvasElement), screen: source },
      { canvas: element("#result-marks", HTMLCanvasElement), screen: result },
    ];
  }

  /** The point of the source that is at a place of the result. It is known while a tool is in hand. */
  sourceOf(place: Point): Point {
    const grid = this.#basis?.grid;
    return grid instanceof MapGrid ? grid.reach(place, this.#motion().time) : place;
  }

  /** While there is no map, the result is the source as it is. */
  forget(): void {
    this.#basis = undefined;
    this.move();
  }

  /** The overlays and the region of the last drawing. */
  lines(motion: Motion): Lines[] {
    const { time } = motion;
    if (!this.#basis) return [];
    const { shown, grid, solverMesh, solverEdges } = this.#basis;
    const { overlays, region, show } = this.#store.settings;
    if (grid instanceof MapGrid) {
      const outline = region.length > 0 ? [outlineOf(region, grid).map((point) => grid.place(point, time))] : [];
      return [
        ...overlays.flatMap((overlay) => overlayLines(overlay, grid, time, solverMesh)),
        { colour: REGION_COLOUR, lines: outline, width: 2.5 },
      ];
    }
    const camera = cameraFor(grid.mesh, motion);
    const isLaidOpen = motion.see_through > 0 && shown.facts.shape[2] === 1 && !grid.hasGaps;
    const section = isLaidOpen
      ? Math.min(camera.depth, depthBehind(motion.see_through))
      : camera.isCut
        ? camera.depth
        : undefined;
    const view = { grid, camera, section };
    const levels = show === "potential" && !grid.hasGaps ? levelLines(view) : [];
    return [...overlays.flatMap((overlay) => solidOverlayLines(overlay, view, solverEdges)), ...levels];
  }

  async draw(shown: Shown): Promise<void> {
    const [{ settings }, { isSolid }] = [this.#store, shown.facts];
    const hasMesh = settings.overlays.includes("mesh");
    const isHandled = this.pointer !== undefined || settings.region.length > 0 || settings.tool !== "point";
    const isNeeded = settings.overlays.length > 0 || (isSolid ? settings.show === "potential" : isHandled);
    const grid = isNeeded ? await (isSolid ? shown.solidGrid() : shown.grid(shown.rival(settings))) : undefined;
    const solverMesh = hasMesh && !isSolid ? await shown.solverMesh() : undefined;
    const solverEdges = hasMesh && isSolid ? await shown.solverEdges() : undefined;
    this.#basis = grid && { shown, grid, solverMesh, solverEdges };
    this.move();
    const hasRegion = grid instanceof MapGrid && settings.region.length > 0;
    setText("#marked", hasRegion ? await this.#describeRegion(settings.region, grid, shown) : "");
  }

  /** Draws them from what is at hand, where they have changed. */
  move(): void {
    const { pointer } = this;
    const { settings } = this.#store;
    const motion = this.#motion();
    const grid = this.#basis?.grid;
    const flat = grid instanceof MapGrid ? grid : undefined;
    const point = pointer && flat?.origin(pointer.place, pointer.isInResult ? motion.time : 0);
    this.#layers.forEach((layer, isResult) => {
      const own = isResult ? motion : this.#motion(true);
      const { time } = own;
      const side = grid ? layer.screen.size : 1;
      const hasMesh = Boolean(this.#basis?.solverMesh ?? this.#basis?.solverEdges);
      const key = JSON.stringify(
        grid ? [own, side, point, settings.show, settings.overlays, settings.region, hasMesh] : null,
      );
      if (layer.drawn?.key === key && layer.drawn.grid === grid) return;
      layer.drawn = { grid, key };
      const lines = this.lines(own);
      if (flat && point)
        lines.push({
          colour: "#ffffff",
          lines: [0.04, 0.003].map((radius) => circle(flat.place(point, time), radius)),
          width: 2.5,
        });
      drawLines(contextOf(Object.assign(layer.canvas, { width: side, height: side })), lines);
      // Even an empty layer costs each frame the time to lay it over the picture.
      layer.canvas.style.visibility = lines.some((set) => set.lines.length > 0) ? "" : "hidden";
    });
    setText("#pointed", flat && point ? describePoint(point, flat) : "");
  }

  async #describeRegion(region: number[], grid: MapGrid, shown: Shown): Promise<string> {
    if (this.#described?.grid !== grid || this.#described.region !== region)
      this.#described = { grid, region, text: await describeRegion(region, grid, shown) };
    return this.#described.text;
  }
}
