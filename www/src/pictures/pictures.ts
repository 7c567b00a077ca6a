import { transfer } from "comlink";

import { isKind } from "../protocol/errors";
import type { PictureKey, Point, Stroke } from "../protocol/types";
import type { Solver } from "../solver/client";
import { decode } from "./decode";
import chelsea from "./samples/chelsea.jpg";
import coffee from "./samples/coffee.jpg";
import rocket from "./samples/rocket.jpg";

const PHOTOS: Partial<Record<string, string>> = { chelsea, coffee, rocket };
/** For all slices together. */
const MAX_PIXELS = 25e6;
const MAX_FILE_BYTES = 300e6;

export interface Picture {
  /** Files, or the name of a built-in volume. */
  content: File[] | string;
  /** Columns, rows and slices. */
  shape: number[];
  /** The solver's count of losses when it was sent, and how many strokes have followed. */
  sent: { losses: number; strokes: number };
}

export function halfSides({ shape: [width = 1, height = 1] }: Picture): Point {
  return [width / Math.max(width, height), height / Math.max(width, height)];
}

async function example(name: string): Promise<File[] | string> {
  const address = PHOTOS[name];
  if (!address) return name;
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new Error(`The example “${name}” could not be downloaded.`);
  return [new File([await response.blob()], name)];
}

/** Keeps the pictures and their paint on the page's side, so that a new worker can be given them again. */
export class Pictures {
  readonly #solver: Solver;
  readonly #pictures = new Map<PictureKey, Picture>();
  readonly #strokes = new Map<PictureKey, (Stroke | "clear")[]>();

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** Replaces a picture and its paint. If that fails, both stay. */
  async open(key: PictureKey, files: File[]): Promise<Picture> {
    const picture = await this.#send(key, files);
    this.#strokes.delete(key);
    return picture;
  }

  paint(key: PictureKey, stroke: Stroke | "clear"): void {
    const strokes = this.#strokes.get(key) ?? [];
    strokes.push(stroke);
    this.#strokes.set(key, strokes);
  }

  /** Makes sure that the worker has it, with all its paint. */
  async provide(key: PictureKey): Promise<Picture> {
    let picture = this.#pictures.get(key);
    if (picture?.sent.losses !== this.#solver.losses)
      picture = await this.#send(key, picture?.content ?? (await example(key.split(" ")[1] ?? "")));
    const unsent = this.#strokes.get(key)?.slice(picture.sent.strokes) ?? [];
    picture.sent.strokes += unsent.length;
    if (unsent.length > 0) await this.#solver.ask(({ transport }) => transport.paint(key, unsent));
    return picture;
  }

  async #send(key: PictureKey, content: File[] | string): Promise<Picture> {
    const { losses } = this.#solver;
    const decoded = typeof content === "string" ? content : await this.#decode(content);
    const buffers = Array.isArray(decoded) ? decoded.map((slice) => slice.data.buffer) : [];
    const shape = await this.#solver.ask(({ transport }) =>
      transport.keep(key, buffers.length > 0 ? transfer(decoded, buffers) : decoded),
    );
    const picture = { content, shape, sent: { losses, strokes: 0 } };
    this.#pictures.set(key, picture);
    return picture;
  }

  /** Several files become slices, in the natural order of their names. */
  async #decode(files: File[]): Promise<ImageData[] | Blob> {
    const slices = [];
    for (const file of [...files].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
      try {
        if (file.size > MAX_FILE_BYTES) throw new Error(`it is past the limit of ${MAX_FILE_BYTES / 1e6} MB`);
        const header = await this.#solver.ask(({ transport }) => transport.readHeader(file));
        if (header.format === "NPY" && files.length === 1) return file;
        slices.push(await decode(file, header, MAX_PIXELS / files.length));
      } catch (error) {
        if (isKind(error, "abandoned") || !(error instanceof Error)) throw error;
        throw new Error(`“${file.name}”: ${isKind(error, "picture") ? error.detail : error.message}`, { cause: error });
      }
    }
    return slices;
  }
}
