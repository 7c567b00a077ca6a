import type { Gif } from "../protocol/types";
import { blob, type Library, present, withFreed } from "./library";

/** Keeps the frames of the GIF that is being made. */
export class GifWorker {
  readonly #library: Library;
  #gif: Gif | undefined;

  constructor(library: Library) {
    this.#library = library;
  }

  /** The frame with the number 0 starts another GIF. */
  add(frame: ImageData, number: number): void {
    if (number === 0) {
      this.#gif?.free();
      this.#gif = new this.#library.Gif();
    }
    present(this.#gif).add(frame);
  }

  finish(): Blob {
    const gif = present(this.#gif);
    this.#gif = undefined;
    return withFreed(gif, () => blob(gif.bytes(), "image/gif"));
  }
}
