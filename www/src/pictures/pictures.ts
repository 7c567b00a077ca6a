import { transfer } from "comlink";

import { isKind } from "../protocol/errors";
import type { PictureKey, Point, Role, Stroke } from "../protocol/types";
import type { Solver } from "../solver/client";
import { decode } from "./decode";
import { isPhoto, isPrivate } from "./names";
import chelsea from "./samples/chelsea.jpg";
import coffee from "./samples/coffee.jpg";
import rocket from "./samples/rocket.jpg";
import { isShape, type Shape, shapePixels, SIDE } from "./shapes";
import { Sketch } from "./sketch";

const ADDRESSES = { chelsea, coffee, rocket };
/** For all slices together. */
const MAX_PIXELS = 25e6;
const MAX_FILE_BYTES = 300e6;

/** Files, a built-in shape, a drawing, or the name of a built-in volume. */
type Content = File[] | { shape: Shape; word: string } | Sketch | string;

export interface Picture {
  content: Content;
  /** Columns, rows and slices. */
  shape: number[];
  /** The solver's count of losses when it was sent, its version then, and how many strokes have followed. */
  sent?: { losses: number; version: string; strokes: number };
  looksLikeShape?: boolean;
  /** Of a drawing or a word, which the user has yet to fill. */
  isBlank?: boolean;
}

function versionOf(content: Content): string {
  if (content instanceof Sketch) return String(content.version);
  return typeof content === "object" && "word" in content ? content.word : "";
}

export function halfSides({ shape: [width = 1, height = 1] }: Picture): Point {
  return [width / Math.max(width, height), height / Math.max(width, height)];
}

async function example(name: string): Promise<File[] | string> {
  if (!isPhoto(name)) return name;
  const response = await fetch(ADDRESSES[name]).catch(() => undefined);
  if (!response?.ok) throw new Error(`The example “${name}” could not be downloaded.`);
  return [new File([await response.blob()], name)];
}

/** Keeps the pictures and their paint on the page's side, so that a new worker can be given them again. */
export class Pictures {
  readonly #solver: Solver;
  #changes = 0;
  readonly #pictures = new Map<PictureKey, Picture>();
  readonly #strokes = new Map<PictureKey, (Stroke | "clear")[]>();

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** Changes whenever a picture's content does. */
  get edition(): string {
    return [
      this.#changes,
      ...(["sample", "target"] as const).map((role) => this.sketch(`${role} drawing`)?.version),
    ].join();
  }

  /** Replaces a picture and its paint. If that fails, both stay. */
  async open(key: PictureKey, files: File[]): Promise<Picture> {
    const picture: Picture = { content: files, shape: [] };
    await this.#send(key, picture);
    this.#replace(key, picture);
    return picture;
  }

  sketch(key: PictureKey): Sketch | undefined {
    const content = this.#pictures.get(key)?.content;
    return content instanceof Sketch ? content : undefined;
  }

  setSketch(role: Role, sketch: Sketch): void {
    this.#replace(`${role} drawing`, { content: sketch, shape: [SIDE, SIDE, 1] });
  }

  /** Gives each role the other's file or drawing, if that has one of these names. */
  swap(names: Record<Role, string>): void {
    const given = (["sample", "target"] as const).map((role) => ({
      role,
      picture: this.#pictures.get(`${role} ${names[role]}`),
    }));
    for (const { role, picture } of given) {
      if (!picture || !isPrivate(names[role])) continue;
      const content = picture.content instanceof Sketch ? new Sketch(picture.content.pixels()) : picture.content;
      this.#replace(`${role === "sample" ? "target" : "sample"} ${names[role]}`, { content, shape: picture.shape });
    }
  }

  paint(key: PictureKey, stroke: Stroke | "clear"): void {
    const strokes = this.#strokes.get(key) ?? [];
    strokes.push(stroke);
    this.#strokes.set(key, strokes);
    this.#changes += 1;
  }

  /** Makes sure that the worker has it, with all its paint. `word` is for the shape of that name.
   * In a hurry the paint is only sent, and the worker takes it before whatever is asked next. */
  async provide(key: PictureKey, word: string, isHurried = false): Promise<Picture> {
    const name = key.split(" ")[1] ?? "";
    const picture = this.#pictures.get(key) ?? { content: await example(name), shape: [] };
    if (isShape(name)) picture.content = { shape: name, word: name === "word" ? word : "" };
    if (!this.#pictures.has(key)) this.#pictures.set(key, picture);
    let { sent } = picture;
    if (sent?.losses !== this.#solver.losses || sent.version !== versionOf(picture.content))
      sent = await this.#send(key, picture);
    const unsent = this.#strokes.get(key)?.slice(sent.strokes) ?? [];
    sent.strokes += unsent.length;
    const painted = unsent.length > 0 ? this.#solver.ask(({ transport }) => transport.paint(key, unsent)) : undefined;
    // A brush's strokes are valid, and a lost worker fails the next question too.
    if (isHurried) painted?.catch(() => undefined);
    else await painted;
    return picture;
  }

  /** Of a picture that the worker has. */
  async looksLikeShape(key: PictureKey): Promise<boolean> {
    const picture = this.#pictures.get(key);
    if (picture?.sent?.losses !== this.#solver.losses) return false;
    return (picture.looksLikeShape ??= await this.#solver.ask(({ transport }) => transport.looksLikeShape(key)));
  }

  #replace(key: PictureKey, picture: Picture): void {
    this.#pictures.set(key, picture);
    this.#strokes.delete(key);
    this.#changes += 1;
  }

  async #send(key: PictureKey, picture: Picture): Promise<NonNullable<Picture["sent"]>> {
    const sent = { losses: this.#solver.losses, version: versionOf(picture.content), strokes: 0 };
    const decoded = await this.#pixels(picture.content);
    const isMadeHere = typeof picture.content === "object" && !Array.isArray(picture.content);
    picture.isBlank = isMadeHere && Array.isArray(decoded) && decoded.every(({ data }) => !data.some(Boolean));
    const buffers = Array.isArray(decoded) ? decoded.map((slice) => slice.data.buffer) : [];
    picture.shape = await this.#solver.ask(({ transport }) =>
      transport.keep(key, buffers.length > 0 ? transfer(decoded, buffers) : decoded),
    );
    return (picture.sent = sent);
  }

  async #pixels(content: Content): Promise<ImageData[] | Blob | string> {
    if (typeof content === "string") return content;
    if (content instanceof Sketch) return [content.pixels()];
    return Array.isArray(content) ? this.#decode(content) : [await shapePixels(content.shape, content.word)];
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
