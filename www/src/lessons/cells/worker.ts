import type { Cells, PictureKey, Point, Weighing } from "../../protocol/types";
import type { Workshop } from "../../worker/workshop";

export default class CellsWorker {
  readonly #shop: Workshop;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** The cells of these weights, or without any those that hold equal mass. */
  cells(key: PictureKey, weighing: Weighing, sites: Point[], weights?: number[]): Cells {
    return this.#shop.sources.source(key).cells(weighing, sites, weights && Float64Array.from(weights));
  }

  hints(key: PictureKey, weighing: Weighing): string[] {
    return this.#shop.sources.source(key).hints(weighing);
  }
}
