/** The library's decoders, for all that browsers do not decode well. They are downloaded when first needed. */

import { type Remote, transfer, wrap } from "comlink";

import { isKind } from "../protocol/errors";
import type { Decoded, FileContent, ReadOptions } from "../protocol/types";
import { served } from "../solver/addresses";
import type { Entry } from "../worker/decoders";
import DecodersWorker from "../worker/decoders?worker";
import type { Pixels } from "./decode";

const UNAVAILABLE =
  "the decoders for such files could not be downloaded. Try again when you are online or, after a first ./build.sh serve, when it says that they are built";

export class Decoders {
  readonly #worker = new DecodersWorker();
  readonly #remote: Remote<Entry> = wrap<Entry>(this.#worker);
  readonly #failed = new Promise<never>((_, reject) =>
    this.#worker.addEventListener("error", () => reject(new Error(UNAVAILABLE))),
  );
  /** It starts at once, so that the browser can decode meanwhile. */
  readonly #started = Promise.race([this.#start(), this.#failed]);

  constructor() {
    // Whoever asks for something gets the error.
    this.#started.catch(() => undefined);
  }

  decode(file: ArrayBuffer, options: ReadOptions): Promise<Decoded> {
    return this.#ask(() => this.#remote.decode(transfer(file, [file]), options));
  }

  /**
   * Applies a file's colour profile to the stored values that the browser is decoding. Most cameras' is sRGB and changes
   * nothing, which is found out meanwhile.
   */
  async withProfile(file: ArrayBuffer, decoding: Promise<Pixels>, options: ReadOptions): Promise<FileContent> {
    const [pixels, matters] = await Promise.all([decoding, this.#ask(() => this.#remote.profileMatters(file))]);
    if (!matters) return pixels;
    const stored = pixels.image;
    const given = [transfer(file, [file]), transfer(stored, [stored.data.buffer])] as const;
    return this.#ask(() => this.#remote.withProfile(...given, options));
  }

  end(): void {
    this.#worker.terminate();
  }

  async #ask<T>(request: () => Promise<T>): Promise<T> {
    await this.#started;
    return request().catch((error: unknown) => {
      throw isKind(error, "trap") ? new Error("it is damaged, or too large for the browser's memory") : error;
    });
  }

  async #start(): Promise<void> {
    const files =
      SOLVER_FOLDER === null
        ? { module: (await import("../../wasm/decoders/brenier_bg.wasm?url")).default }
        : served("decoders");
    await this.#remote.start(files).catch(() => Promise.reject(new Error(UNAVAILABLE)));
  }
}
