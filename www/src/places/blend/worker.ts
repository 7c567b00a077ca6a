import type { Blend, BlendReport, PictureKey } from "../../protocol/types";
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

  /** In its shapes' colours. For other weights than the last solve's it is an estimate. */
  draw(size: number, weights: number[], blur: number): ImageData {
    return this.#blurred(blur).drawColours(Float64Array.from(weights), { size });
  }

  drawAverage(size: number, weights: number[]): ImageData {
    return present(this.#blend).drawAverageColours(Float64Array.from(weights), { size });
  }

  npy(blur: number): Blob {
    return blob(this.#blurred(blur).npy());
  }

  /** With 0 it has the library's usual blur. */
  #blurred(blur: number): Blend {
    const blend = present(this.#blend);
    blend.setBlur(blur || undefined);
    return blend;
  }
}
