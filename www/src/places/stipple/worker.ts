import type { PictureKey, Plot, Point, Stipple, StippleReport, Weighing } from "../../protocol/types";
import { blob, present } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";

/** Keeps the last stipple. */
export default class StippleWorker {
  readonly #shop: Workshop;
  #stipple: Stipple | undefined;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** `undefined` if the solve was cancelled. */
  solve(key: PictureKey, weighing: Weighing, points: number): StippleReport | undefined {
    const { sources, cancellable } = this.#shop;
    const stipple = cancellable((goesOn) => sources.source(key).stipple(points, weighing, goesOn));
    if (!stipple) return undefined;
    this.#stipple?.free();
    this.#stipple = stipple;
    return stipple.report();
  }

  outlines(): Point[][] {
    return present(this.#stipple).cells().outlines;
  }

  draw(size?: number): ImageData {
    return present(this.#stipple).draw(size);
  }

  svg(title: string, plot: Plot): Blob {
    return blob(present(this.#stipple).plot(title, plot), "image/svg+xml");
  }
}
