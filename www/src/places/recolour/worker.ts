import type { PictureKey, Recolouring, RecolourReport } from "../../protocol/types";
import { present } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";

/** Keeps the last recolouring. */
export default class RecolourWorker {
  readonly #shop: Workshop;
  #recolouring: Recolouring | undefined;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** `undefined` if the solve was cancelled. */
  solve(key: PictureKey, like: PictureKey): RecolourReport | undefined {
    const { sources, cancellable } = this.#shop;
    const recolouring = cancellable((goesOn) => sources.source(key).recolour(sources.source(like), goesOn));
    if (!recolouring) return undefined;
    this.#recolouring?.free();
    this.#recolouring = recolouring;
    return recolouring.report();
  }

  draw(time: number, most?: number): ImageData {
    return present(this.#recolouring).draw(time, most);
  }

  difference(time: number): number {
    return present(this.#recolouring).difference(time);
  }
}
