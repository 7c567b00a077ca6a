import { element, putPixels } from "../dom";
import type { Solver } from "../solver/client";
import type { Problem, View } from "../solver/types";
import type { Store } from "../store";

const SHARP_SIZE = 1280;
const DRAFT_SIZE = 512;
const PREVIEW_SIZE = 256;
const THUMBNAIL_SIZE = 160;

/** Draws the source, the result and the densities, each only when it has changed. */
export class Panes {
  /** What the solver's map was solved for. */
  shown: { problem: Problem; isSolid: boolean } | undefined;
  readonly result = element("#result", HTMLCanvasElement);
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #drawn = new Map<HTMLCanvasElement, string>();

  constructor(store: Store, solver: Solver) {
    this.#store = store;
    this.#solver = solver;
  }

  view(size: number): View {
    const { turn, cut } = this.#store.settings;
    return { size, turn, cut };
  }

  previewView(): View {
    return this.view(PREVIEW_SIZE);
  }

  preview(pixels: ImageData): void {
    this.#drawn.delete(this.result);
    putPixels(this.result, pixels);
  }

  /** `key` names the solver's map. */
  async draw(key: string): Promise<void> {
    if (!this.shown) return;
    const { studio } = this.#solver;
    const { problem, isSolid } = this.shown;
    const fitting = Math.max(PREVIEW_SIZE, Math.round(this.result.clientWidth * devicePixelRatio));
    const view = this.view(Math.min(fitting, this.#store.isDragging ? DRAFT_SIZE : SHARP_SIZE));
    const draw = async (selector: string, view: View, pixels: (view: View) => Promise<ImageData>): Promise<void> => {
      const [canvas, content] = [element(selector, HTMLCanvasElement), JSON.stringify([key, view])];
      if (this.#drawn.get(canvas) === content) return;
      putPixels(canvas, await pixels(view));
      this.#drawn.set(canvas, content);
    };

    await draw("#result", view, (view) => studio.drawResult(view));
    await draw("#source", view, (view) => studio.drawSource("sample", problem.sample, view, isSolid));
    if (problem.mode !== "mass") return;
    const density: View = {
      size: THUMBNAIL_SIZE,
      cut: 0.5,
      show: { kind: "density", contrast: problem.contrast, heavy: problem.heavy },
    };
    await draw("#density", density, (view) => studio.drawSource("sample", problem.sample, view, isSolid));
    if (problem.onto === "picture")
      await draw("#target-density", density, (view) => studio.drawSource("target", problem.target, view, isSolid));
  }
}
