import { transfer } from "comlink";

import { isKind } from "../protocol/errors";
import type { Kept, PictureKey, Point, Unmoved } from "../protocol/types";
import { AS_SHAPE } from "../protocol/weighing";
import type { Solver } from "../solver/client";
import { SIDES } from "./decode";
import { isPhoto, isShape } from "./examples";
import type { FileStore } from "./file-store";
import { sendFiles } from "./files";
import { photoFile } from "./photos";
import { contentOf, type Drawing, type Framed, type Origin, type Recipe } from "./recipe";
import { shapePixels, SIDE } from "./shapes";
import { Sketch } from "./sketch";
import { type Line, segmentsAfter, segmentsOf } from "./strokes";

/** The worker keeps pictures that are not in use while they have so many pixels together. */
const SPARE_PIXELS = 4e6;
const KEPT_SKETCHES = 6;

/** A picture that the worker has. */
export interface Provided extends Kept {
  key: PictureKey;
  /** Of a drawing or a word, which the user has yet to fill. */
  isBlank: boolean;
  /** Whether it is known to have neither transparent parts nor a plain ground. */
  isPhoto?: boolean;
}

interface Sent extends Provided {
  /** The recipe, less its paint. */
  content: string;
  paint: readonly Line[];
  looksLikeShape?: boolean;
}

/** A slot's drawing replaces the one before, as each move of the pen makes another. */
function keyOf(slot: string, recipe: Recipe): PictureKey {
  return `${slot} ${"drawing" in recipe ? "drawing" : contentOf(recipe)}`;
}

function withTonesAsAlpha(image: ImageData): ImageData {
  for (let first = 0; first < image.data.length; first += 4) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = image.data.subarray(first, first + 4);
    image.data[first + 3] = (alpha * (0.2126 * red + 0.7152 * green + 0.0722 * blue)) / 255;
  }
  return image;
}

/** Makes pictures from recipes, and gives them to the worker. All that either keeps is a cache. */
export class Pictures {
  readonly #solver: Solver;
  readonly #files: FileStore;
  /** The one that was used last comes last. */
  readonly #sent = new Map<PictureKey, Sent>();
  /** The solver's count of lost workers when those were sent. */
  #losses = 0;
  readonly #sketches = new Map<string, Sketch>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(solver: Solver, files: FileStore) {
    this.#solver = solver;
    this.#files = files;
  }

  /**
   * Makes sure that the worker has these pictures, by their slots, and lets it forget others.
   * In a hurry paint is only sent, and the worker takes it before whatever is asked next.
   */
  provide<R extends Partial<Record<string, Recipe>>>(
    recipes: R,
    isHurried = false,
  ): Promise<{ [Slot in keyof R]: Provided }> {
    const wanted = Object.entries(recipes) as [string, Recipe][];
    return this.#inTurn(async () => {
      await this.#forgetOthers(wanted.map(([slot, recipe]) => keyOf(slot, recipe)));
      const provided: Record<string, Provided> = {};
      for (const [slot, recipe] of wanted) provided[slot] = await this.#provide(slot, recipe, isHurried);
      return provided as { [Slot in keyof R]: Provided };
    });
  }

  /** Reads files, which throws if they are no picture. What is on show stays in the worker. */
  examine(slot: string, origin: Origin): Promise<{ hasSlices: boolean; isPhoto: boolean }> {
    return this.#inTurn(async () => {
      const own = await this.#provide(slot, origin);
      own.isPhoto = await this.#solver.ask(({ sources }) => sources.isPhoto(own.key));
      return { hasSlices: own.shape[2] !== 1, isPhoto: own.isPhoto };
    });
  }

  /** Once its sheet is made, this needs no worker. */
  async pixelsOf(slot: string, drawing: Drawing): Promise<ImageData> {
    const sketch =
      this.#sketches.get(JSON.stringify([slot, drawing.on])) ?? (await this.#inTurn(() => this.#sketch(slot, drawing)));
    return sketch.pixels(drawing.pen);
  }

  /** A picture before it is cropped or turned, in the middle of a square. */
  whole(slot: string, origin: Origin): Promise<{ pixels: ImageData; halfSides: Point }> {
    return this.#inTurn(async () => {
      // Under another slot's name, so that the paint of the one on show stays.
      const own = `${slot} whole`;
      const whole = { ...origin, framing: undefined };
      return { halfSides: (await this.#provide(own, whole)).halfSides, pixels: await this.#drawn(own, whole) };
    });
  }

  /** A photo at its full size, beside its working copy. The worker keeps it until other pictures are provided. */
  inFull(slot: string, recipe: Recipe): Promise<Provided> {
    return this.#inTurn(() => this.#provide(slot, { ...recipe, side: SIDES.full }));
  }

  /** Of a picture that the worker has. */
  async looksLikeShape(key: PictureKey): Promise<boolean> {
    const sent = this.#losses === this.#solver.losses ? this.#sent.get(key) : undefined;
    if (!sent || sent.isPhoto) return false;
    return (sent.looksLikeShape ??= await this.#solver.ask(({ sources }) => sources.looksLikeShape(key)));
  }

  /** The worker reads one set of files at a time. */
  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(() => {
      if (this.#losses !== this.#solver.losses) this.#sent.clear();
      this.#losses = this.#solver.losses;
      return task();
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #forgetOthers(wanted: PictureKey[]): Promise<void> {
    let pixels = 0;
    for (const { key, shape } of [...this.#sent.values()].reverse()) {
      if (wanted.includes(key)) continue;
      // Even a tiny picture has its paint and its scenes.
      const own = Math.max(
        SIDE ** 2,
        shape.reduce((product, side) => product * side),
      );
      if (pixels + own <= SPARE_PIXELS) pixels += own;
      else if (this.#sent.delete(key)) await this.#solver.ask(({ sources }) => sources.forget(key));
    }
  }

  async #provide(slot: string, recipe: Recipe, isHurried = false): Promise<Provided> {
    const key = keyOf(slot, recipe);
    const content = contentOf(recipe);
    let sent = this.#sent.get(key);
    if (sent?.content !== content) sent = { ...(await this.#send(slot, key, recipe)), key, content, paint: [] };
    this.#sent.delete(key);
    this.#sent.set(key, sent);

    const { paint = [] } = recipe;
    const added = segmentsAfter(sent.paint, paint);
    sent.paint = paint;
    if (added?.length === 0) return sent;
    const painted = this.#solver.ask(({ sources }) => sources.paint(key, added ?? segmentsOf(paint), !added));
    // A work's strokes are valid, and a lost worker fails the next question too.
    if (isHurried) painted.catch(() => undefined);
    else await painted;
    return sent;
  }

  async #send(slot: string, key: PictureKey, recipe: Recipe): Promise<Omit<Provided, "key">> {
    const sendPixels = async (image: ImageData): Promise<Omit<Provided, "key">> => ({
      isBlank: !image.data.some(Boolean),
      ...(await this.#solver.ask(({ sources }) => sources.keep(key, transfer(image, [image.data.buffer])))),
    });
    if ("drawing" in recipe) return sendPixels((await this.#sketch(slot, recipe.drawing)).pixels(recipe.drawing.pen));
    if ("tonesOf" in recipe) return sendPixels(withTonesAsAlpha(await this.#drawn(slot, recipe.tonesOf)));
    if (recipe.framing) return { isBlank: false, ...(await this.#sendFramed(slot, key, recipe, recipe.framing)) };
    const send = async (files: File[]): Promise<Omit<Provided, "key">> => ({
      isBlank: false,
      ...(await sendFiles(this.#solver, key, files, recipe)),
    });
    if ("files" in recipe)
      return send(recipe.files.map(({ digest, name }) => new File([this.#files.get(digest)], name)));
    const { example, detail } = recipe;
    if (isPhoto(example)) return { ...(await send([await photoFile(example)])), isPhoto: true };
    if (isShape(example)) return sendPixels(await shapePixels(example, detail));
    return { isBlank: false, ...(await this.#solver.ask(({ sources }) => sources.keep(key, example))) };
  }

  async #sendFramed(slot: string, key: PictureKey, origin: Origin, framing: Framed): Promise<Kept> {
    const unframed = { ...origin, framing: undefined, paint: undefined };
    const [left, top, right, bottom] = framing.crop;
    let whole = await this.#provide(slot, unframed);
    // A part of a working copy is cut from a larger one, so that it has as many pixels.
    const share = Math.max((right - left) * whole.halfSides[0], (bottom - top) * whole.halfSides[1]);
    if (whole.fullSide && share < 1)
      whole = await this.#provide(slot, { ...unframed, side: Math.min(Math.ceil(SIDES.copy / share), SIDES.full) });
    const kept = await this.#solver.ask(({ sources }) => sources.keepFramed(key, whole.key, framing));
    return { ...kept, ...(whole.fullSide && { fullSide: Math.round(share * whole.fullSide) }) };
  }

  async #drawn(slot: string, origin: Origin, weighed?: Pick<Unmoved, "weighing">): Promise<ImageData> {
    const { key } = await this.#provide(slot, origin);
    const subject = { picture: key, isSolid: false, ...weighed };
    return this.#solver.ask(({ sources }) => sources.draw(subject, { size: SIDE, time: 0 }));
  }

  async #sketch(slot: string, { on }: Drawing): Promise<Sketch> {
    const name = JSON.stringify([slot, on]);
    const sketch = this.#sketches.get(name) ?? new Sketch(on ? await this.#shapeOf(slot, on) : undefined);
    this.#sketches.set(name, sketch);
    for (const older of [...this.#sketches.keys()].slice(0, -KEPT_SKETCHES)) this.#sketches.delete(older);
    return sketch;
  }

  /** `undefined` for a picture without a shape, which leaves an empty sheet to draw on. */
  async #shapeOf(slot: string, origin: Origin): Promise<ImageData | undefined> {
    if ("example" in origin && isShape(origin.example)) return shapePixels(origin.example, origin.detail);
    await this.#provide(slot, origin);
    return this.#drawn(slot, origin, { weighing: AS_SHAPE }).catch((error: unknown) => {
      if (!isKind(error, "picture")) throw error;
      return undefined;
    });
  }
}
