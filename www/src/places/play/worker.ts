import type { PictureKey, Source, TransportProblem, View } from "../../protocol/types";
import { withFreed } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";

/** Along the longer side, for all but free movement. */
const CELLS = 64;
const DOTS = 700;

/** The whole pixels of a box with these half-sides. */
function middleOf(square: ImageData, [right = 1, up = 1]: Iterable<number>): ImageData {
  const [left = 0, top = 0] = [right, up].map((half) =>
    Math.min(Math.ceil((square.width * (1 - half)) / 2), square.width / 2 - 1),
  );
  const middle = new ImageData(square.width - 2 * left, square.height - 2 * top);
  for (let row = 0; row < middle.height; row++) {
    const first = 4 * ((top + row) * square.width + left);
    middle.data.set(square.data.subarray(first, first + 4 * middle.width), 4 * row * middle.width);
  }
  return middle;
}

/** A photo is wider than tall, and has empty rows above and below. A shape keeps its own. */
function withoutMargins(square: ImageData): ImageData {
  const firstOpaque = (row: number): boolean => square.data[4 * row * square.width + 3] === 255;
  const top = Array.from({ length: square.height / 2 }, (_, row) => row).find(firstOpaque) ?? 0;
  return middleOf(square, [1, 1 - (2 * top) / square.height]);
}

/** Solves the thumbnails of what a picture can become. It keeps nothing, and leaves the map on show alone. */
export default class OutlookWorker {
  readonly #shop: Workshop;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** A target picture is in the middle of a square. */
  carried(
    key: PictureKey,
    target: ImageData | undefined,
    { onto, ...given }: Omit<TransportProblem, "sample" | "target">,
    view: View & { size: number },
  ): ImageData {
    const { Job } = this.#shop.library;
    const settings = { ...given, cells: given.mode === "free" ? null : CELLS };
    const job = withFreed(this.#small(key, view.size), (source) =>
      target
        ? withFreed(this.#shop.sources.ofPixels(withoutMargins(target)), (own) =>
            Job.ontoPicture(source, own, settings),
          )
        : new Job(source, onto, settings),
    );
    return withFreed(
      withFreed(job, () => job.solve()),
      (warp) => withFreed(warp.scene(), (scene) => scene.draw(view)),
    );
  }

  stippled(key: PictureKey, size: number): ImageData {
    const stipple = withFreed(this.#small(key, size), (source) => source.stipple(DOTS, {}));
    return withFreed(stipple, () => stipple.draw(size));
  }

  /** With twice as many pixels a side as its thumbnail. */
  #small(key: PictureKey, size: number): Source {
    const source = this.#shop.sources.source(key);
    const square = withFreed(source.scene(false), (scene) => scene.draw({ size: 2 * size, time: 0 }));
    return this.#shop.sources.ofPixels(middleOf(square, source.halfSides()));
  }
}
