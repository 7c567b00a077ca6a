import type { Blend, BlendReport, PictureKey, View } from "../../protocol/types";
import { AS_SHAPE } from "../../protocol/weighing";
import { blob, present, withFreed } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";

/** Keeps the last blend. */
export default class BlendWorker {
  readonly #shop: Workshop;
  #blend: Blend | undefined;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** The barycentre of some pictures' shapes. `undefined` if the solve was cancelled. */
  solve(keys: PictureKey[], weights: number[]): BlendReport | undefined {
    const { library, sources, cancellable } = this.#shop;
    const blend = withFreed(new library.BlendJob(), (job) => {
      for (const key of keys) job.add(sources.source(key));
      return cancellable((goesOn) => job.solve(Float64Array.from(weights), AS_SHAPE, goesOn));
    });
    if (!blend) return undefined;
    this.#blend?.free();
    this.#blend = blend;
    return blend.report();
  }

  /** The barycentre, or for other weights than the last solve's an estimate of it. */
  draw(view: View, otherWeights?: number[]): ImageData {
    const blend = present(this.#blend);
    return otherWeights ? blend.drawEstimate(Float64Array.from(otherWeights), view) : blend.draw(view);
  }

  drawAverage(view: View, weights: number[]): ImageData {
    return present(this.#blend).drawAverage(Float64Array.from(weights), view);
  }

  npy(): Blob {
    return blob(present(this.#blend).npy());
  }
}
