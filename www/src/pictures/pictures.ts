import { transfer } from "comlink";

import { roleOf } from "../protocol/keys";
import type { Kept, PictureKey, Reading, Role, Stroke } from "../protocol/types";
import type { Solver } from "../solver/client";
import { sendFiles } from "./files";
import { isPhoto, isPrivate } from "./names";
import chelsea from "./samples/chelsea.jpg";
import coffee from "./samples/coffee.jpg";
import rocket from "./samples/rocket.jpg";
import { isShape, type Shape, shapePixels } from "./shapes";
import { Sketch } from "./sketch";

const ADDRESSES = { chelsea, coffee, rocket };

/** Files, a built-in shape, a drawing, or the name of a built-in volume. */
type Content = File[] | { shape: Shape; detail: string } | Sketch | string;

export interface Picture extends Kept {
  content: Content;
  /** The solver's count of losses when it was sent, its version then, and how many strokes have followed. */
  sent?: { losses: number; version: string; strokes: number };
  looksLikeShape?: boolean;
  /** Of a drawing or a word, which the user has yet to fill. */
  isBlank?: boolean;
}

function unsent(content: Content): Picture {
  return { content, shape: [], halfSides: [1, 1] };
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
  readonly #readingOf: (role: Role) => Reading;
  readonly #detailOf: (role: Role, shape: Shape) => string;
  #changes = 0;
  readonly #pictures = new Map<PictureKey, Picture>();
  readonly #strokes = new Map<PictureKey, (Stroke | "clear")[]>();

  constructor(solver: Solver, readingOf: (role: Role) => Reading, detailOf: (role: Role, shape: Shape) => string) {
    this.#solver = solver;
    this.#readingOf = readingOf;
    this.#detailOf = detailOf;
  }

  /** Changes whenever a picture's content does. */
  get edition(): string {
    const ofRole = (role: Role): unknown[] => [
      this.sketch(`${role} drawing`)?.version,
      this.#readingOf(role),
      this.#detailOf(role, "word"),
      this.#detailOf(role, "dumbbell"),
    ];
    return JSON.stringify([this.#changes, ofRole("sample"), ofRole("target")]);
  }

  /** Replaces a picture and its paint. If that fails, both stay. */
  async open(key: PictureKey, files: File[]): Promise<Picture> {
    const picture = unsent(files);
    await this.#send(key, picture);
    this.#replace(key, picture);
    return picture;
  }

  sketch(key: PictureKey): Sketch | undefined {
    const content = this.#pictures.get(key)?.content;
    return content instanceof Sketch ? content : undefined;
  }

  setSketch(role: Role, sketch: Sketch): void {
    this.#replace(`${role} drawing`, unsent(sketch));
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
      this.#replace(`${role === "sample" ? "target" : "sample"} ${names[role]}`, unsent(content));
    }
  }

  paint(key: PictureKey, stroke: Stroke | "clear"): void {
    const strokes = this.#strokes.get(key) ?? [];
    strokes.push(stroke);
    this.#strokes.set(key, strokes);
    this.#changes += 1;
  }

  /** Makes sure that the worker has it, with all its paint.
   * In a hurry the paint is only sent, and the worker takes it before whatever is asked next. */
  async provide(key: PictureKey, isHurried = false): Promise<Picture> {
    const name = key.split(" ")[1] ?? "";
    const picture = this.#pictures.get(key) ?? unsent(await example(name));
    if (isShape(name)) picture.content = { shape: name, detail: this.#detailOf(roleOf(key), name) };
    if (!this.#pictures.has(key)) this.#pictures.set(key, picture);
    let { sent } = picture;
    if (sent?.losses !== this.#solver.losses || sent.version !== this.#version(key, picture.content))
      sent = await this.#send(key, picture);
    const strokes = this.#strokes.get(key)?.slice(sent.strokes) ?? [];
    sent.strokes += strokes.length;
    const painted = strokes.length > 0 ? this.#solver.ask(({ transport }) => transport.paint(key, strokes)) : undefined;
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

  #version(key: PictureKey, content: Content): string {
    if (content instanceof Sketch) return String(content.version);
    if (Array.isArray(content)) return JSON.stringify(this.#readingOf(roleOf(key)));
    return typeof content === "object" ? content.detail : "";
  }

  async #send(key: PictureKey, picture: Picture): Promise<NonNullable<Picture["sent"]>> {
    const { content } = picture;
    const sent = { losses: this.#solver.losses, version: this.#version(key, content), strokes: 0 };
    let kept: Kept;
    if (Array.isArray(content)) kept = await sendFiles(this.#solver, key, content, this.#readingOf(roleOf(key)));
    else if (typeof content === "string")
      kept = await this.#solver.ask(({ transport }) => transport.keep(key, content));
    else {
      const image = content instanceof Sketch ? content.pixels() : await shapePixels(content.shape, content.detail);
      picture.isBlank = !image.data.some(Boolean);
      kept = await this.#solver.ask(({ transport }) => transport.keep(key, transfer(image, [image.data.buffer])));
    }
    Object.assign(picture, kept, { sent, looksLikeShape: undefined });
    return sent;
  }
}
