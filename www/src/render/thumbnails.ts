import type { Unmoved, View } from "../protocol/types";
import type { Solver } from "../solver/client";
import { putPixels } from "../ui/dom";

/** Draws small still pictures with the worker's software rasteriser, and only what a canvas does not show yet. */
export class Thumbnails {
  readonly #solver: Solver;
  readonly #drawn = new WeakMap<HTMLCanvasElement, { result: object; content: string }>();

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** `result` stands for the solve that the subject belongs to. */
  async draw(canvas: HTMLCanvasElement, result: object, subject: Unmoved, view: View): Promise<void> {
    const drawn = this.#drawn.get(canvas);
    const content = JSON.stringify([subject, view]);
    if (drawn?.result === result && drawn.content === content) return;
    putPixels(canvas, await this.#solver.ask(({ sources }) => sources.draw(subject, view)));
    this.#drawn.set(canvas, { result, content });
  }
}
