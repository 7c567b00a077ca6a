import { transfer } from "comlink";

import chelsea from "../samples/chelsea.jpg";
import coffee from "../samples/coffee.jpg";
import rocket from "../samples/rocket.jpg";
import { Abandoned, type Solver } from "../solver/client";
import type { Point, Stroke } from "../solver/types";
import { decode } from "./decode";

const PHOTOS: Partial<Record<string, string>> = { chelsea, coffee, rocket };
/** For all slices together. */
const MAX_PIXELS = 25e6;
const MAX_FILE_BYTES = 300e6;

export interface Item {
  /** Files, or the name of a built-in volume. */
  content: File[] | string;
  /** Columns, rows and slices. */
  shape: number[];
  strokes: (Stroke | "clear")[];
  /** The solver's count of losses when it was sent, and how many strokes have followed. */
  sent: { losses: number; strokes: number };
}

export function halfSides({ shape: [width = 1, height = 1] }: Item): Point {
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
export class Shelf {
  readonly #solver: Solver;
  /** By the studio's keys. */
  readonly #items = new Map<string, Item>();

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** If it fails, what the key held before stays. */
  async put(key: string, content: File[] | string, strokes: Item["strokes"] = []): Promise<Item> {
    const { losses } = this.#solver;
    const decoded = typeof content === "string" ? content : await this.#decode(content);
    const buffers = Array.isArray(decoded) ? decoded.map((slice) => slice.data.buffer) : [];
    const shape = await this.#solver.ask(({ studio }) =>
      studio.keep(key, buffers.length > 0 ? transfer(decoded, buffers) : decoded),
    );
    const item = { content, shape, strokes, sent: { losses, strokes: 0 } };
    this.#items.set(key, item);
    return item;
  }

  /** Makes sure that the worker has it, with these further strokes. */
  async take(key: string, strokes: Item["strokes"] = []): Promise<Item> {
    let item = this.#items.get(key) ?? (await this.put(key, await example(key.split(" ")[1] ?? "")));
    item.strokes.push(...strokes);
    if (item.sent.losses !== this.#solver.losses) item = await this.put(key, item.content, item.strokes);
    const unsent = item.strokes.slice(item.sent.strokes);
    item.sent.strokes = item.strokes.length;
    if (unsent.length > 0) await this.#solver.ask(({ studio }) => studio.paint(key, unsent));
    return item;
  }

  /** Several files become slices, in the natural order of their names. */
  async #decode(files: File[]): Promise<ImageData[] | Blob> {
    const slices = [];
    for (const file of [...files].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
      try {
        if (file.size > MAX_FILE_BYTES) throw new Error(`it is past the limit of ${MAX_FILE_BYTES / 1e6} MB`);
        const header = await this.#solver.ask(({ studio }) => studio.readHeader(file));
        if (header.format === "NPY" && files.length === 1) return file;
        slices.push(await decode(file, header, MAX_PIXELS / files.length));
      } catch (error) {
        if (error instanceof Abandoned || !(error instanceof Error)) throw error;
        throw new Error(`“${file.name}”: ${error.message.replace("unusable picture: ", "")}`, { cause: error });
      }
    }
    return slices;
  }
}
