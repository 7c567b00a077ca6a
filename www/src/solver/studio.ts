/** The worker's side of the page: it keeps the pictures and the last map, and answers for them. */

import { transfer } from "comlink";

import chelsea from "../samples/chelsea.jpg";
import coffee from "../samples/coffee.jpg";
import rocket from "../samples/rocket.jpg";
import { decode } from "./decode";
import type { Problem, Progress, Report, Role, Source, Stroke, Summary, View, Warp, Wasm } from "./types";

const PHOTOS: Partial<Record<string, string>> = { chelsea, coffee, rocket };

function pixels(bytes: Uint8ClampedArray, { size }: View): ImageData {
  const image = new ImageData(bytes as Uint8ClampedArray<ArrayBuffer>, size, size);
  return transfer(image, [image.data.buffer]);
}

export class Studio {
  readonly #wasm: Wasm;
  readonly #isCancelled: () => boolean;
  /** By role and name. */
  readonly #sources = new Map<string, Source>();
  #warp: Warp | undefined;

  constructor(wasm: Wasm, isCancelled: () => boolean) {
    this.#wasm = wasm;
    this.#isCancelled = isCancelled;
  }

  /** Keeps files as the user's own picture, and returns its number of slices. */
  async open(role: Role, files: File[]): Promise<number> {
    const source = await decode(this.#wasm, files);
    this.#sources.get(`${role} own`)?.free();
    this.#sources.set(`${role} own`, source);
    return source.shape()[2] ?? 1;
  }

  /** Columns, rows and slices. */
  async shape(role: Role, name: string): Promise<number[]> {
    return [...(await this.#source(role, name)).shape()];
  }

  async paint(name: string, strokes: (Stroke | "clear")[]): Promise<void> {
    const source = await this.#source("sample", name);
    for (const stroke of strokes) {
      if (stroke === "clear") source.clearPaint();
      else source.paint(stroke);
    }
  }

  /** `undefined` if the solve was cancelled. `preview` gets coarse results drawn in `view`. */
  async solve(
    problem: Problem,
    view: View,
    observe: (progress: Progress) => void,
    preview: (pixels: ImageData) => void,
  ): Promise<Summary | undefined> {
    const { Job } = this.#wasm;
    const source = await this.#source("sample", problem.sample);
    const job =
      problem.onto === "picture"
        ? Job.ontoPicture(source, await this.#source("target", problem.target), problem)
        : new Job(source, problem.onto, problem);
    const goesOn = (progress: Progress): boolean => {
      observe(progress);
      return !this.#isCancelled();
    };
    const showCoarse = (coarse: Warp): void => {
      preview(pixels(coarse.draw(view), view));
      coarse.free();
    };
    try {
      if (this.#warp) job.startFrom(this.#warp);
      const warp = job.solve(goesOn, showCoarse);
      this.#warp?.free();
      this.#warp = warp;
      return warp.summary() as Summary;
    } catch (error) {
      if (this.#isCancelled()) return undefined;
      throw error;
    } finally {
      job.free();
    }
  }

  report(): Report {
    return this.#solved().report() as Report;
  }

  drawResult(view: View): ImageData {
    return pixels(this.#solved().draw(view), view);
  }

  async drawSource(role: Role, name: string, view: View, isSolid: boolean): Promise<ImageData> {
    return pixels((await this.#source(role, name)).draw(view, isSolid), view);
  }

  probe(points: number[][]): { values: number[]; mapped: number[][] } {
    return this.#solved().probe(points) as { values: number[]; mapped: number[][] };
  }

  table(format: string, isInverse: boolean): Blob {
    return new Blob([this.#solved().table(format, isInverse) as Uint8Array<ArrayBuffer>]);
  }

  #solved(): Warp {
    if (!this.#warp) throw new Error("There is no result yet.");
    return this.#warp;
  }

  async #source(role: Role, name: string): Promise<Source> {
    const key = `${role} ${name}`;
    const source = this.#sources.get(key) ?? (await this.#example(name));
    this.#sources.set(key, source);
    return source;
  }

  async #example(name: string): Promise<Source> {
    const address = PHOTOS[name];
    if (!address) return this.#wasm.Source.volume(name);
    const response = await fetch(address).catch(() => undefined);
    if (!response?.ok) throw new Error(`The example “${name}” could not be downloaded.`);
    return decode(this.#wasm, [new File([await response.blob()], name)]);
  }
}
