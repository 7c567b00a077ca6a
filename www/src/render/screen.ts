/** A canvas that draws with WebGL2 where it can, and outlives the loss of its context. */

import { element, putPixels } from "../ui/dom";
import { Gpu } from "./gpu/gpu";
import { Pace, type Quality } from "./pace";
import { timeDrawing } from "./refresh";

/** A draft that nothing follows for so long is drawn in full. */
const REST_MS = 300;
/** How long the browser gets to restore a lost context, before a new canvas is tried. */
const RESTORE_MS = 1500;
/** A graphics driver that has lost so many contexts in a row is not asked again. One that lasted this long ends the row. */
const MOST_LOSSES = 3;
const STEADY_MS = 60_000;
const SIDES = { least: 64, most: 2560 };

const paces = new Map<string, Pace>();

export interface Painting {
  /** Paintings of one kind take about equally long. */
  kind: string;
  /** It is drawn again only if one of these is another. */
  from: unknown[];
  /** A better one is on its way, so this stays a draft. */
  isPassing?: boolean;
  paint: (gpu: Gpu, quality: Quality) => void;
}

export class Screen {
  #canvas: HTMLCanvasElement;
  #gpu: Gpu | undefined;
  #context: "untried" | "working" | "lost" | "none" = "untried";
  #losses = 0;
  #shown: { painting: Painting; isDraft: boolean } | ImageData | undefined;
  readonly #onChange: () => void;

  /** `onChange` is called when it needs another drawing: its size has changed, or WebGL2 has gone for good. */
  constructor(selector: string, onChange: () => void) {
    this.#canvas = element(selector, HTMLCanvasElement);
    this.#onChange = onChange;
    new ResizeObserver(onChange).observe(this.#canvas.parentElement ?? this.#canvas);
  }

  /** In the screen's own pixels. */
  get size(): number {
    return Math.min(SIDES.most, Math.max(SIDES.least, Math.round(this.#canvas.clientWidth * devicePixelRatio)));
  }

  get hasGpu(): boolean {
    if (this.#context === "untried") this.#connect();
    return this.#context !== "none";
  }

  show(pixels: ImageData): void {
    this.#shown = pixels;
    if (this.hasGpu) this.#attempt(() => this.#gpu?.show(pixels));
    else putPixels(this.#canvas, pixels);
  }

  /** Where it has no WebGL2, this does nothing. */
  paint(painting: Painting, isMoving: boolean): void {
    const before = this.#shown instanceof ImageData ? undefined : this.#shown;
    const isSame = before && painting.from.every((own, index) => own === before.painting.from[index]);
    if (!this.hasGpu || (isSame && (isMoving || !before.isDraft))) return;
    const shown = (this.#shown = { painting, isDraft: false as boolean });
    const gpu = this.#gpu;
    if (!gpu) return;
    const pace = paces.get(painting.kind) ?? new Pace(gpu.isEmulated);
    paces.set(painting.kind, pace);
    const quality = isMoving ? pace.quality : pace.atRest;
    const timing = timeDrawing();
    shown.isDraft = quality !== pace.atRest;
    if (!this.#attempt(() => painting.paint(gpu, quality))) return;
    void timing.then((frames) => {
      pace.record(quality, frames);
      if (shown.isDraft && !painting.isPassing)
        setTimeout(() => this.#shown === shown && this.paint(painting, false), REST_MS);
    });
  }

  /** If the driver refuses a shader or a buffer, the software rasteriser takes over. Whether it has drawn. */
  #attempt(draw: () => void): boolean {
    try {
      draw();
      return true;
    } catch (error) {
      console.warn(error);
      this.#losses = MOST_LOSSES;
      const gpu = this.#gpu;
      this.#renewCanvas();
      gpu?.release();
      this.#recover();
      return false;
    }
  }

  #connect(): void {
    this.#gpu = this.#losses < MOST_LOSSES ? Gpu.of(this.#canvas) : undefined;
    this.#context = this.#gpu ? "working" : "none";
    if (!this.#gpu) {
      // A canvas that has given a context of one kind gives no other.
      if (!this.#canvas.getContext("2d")) this.#renewCanvas();
      return;
    }
    const canvas = this.#canvas;
    const connected = performance.now();
    const onLoss = (event: Event): void => {
      if (canvas !== this.#canvas) return;
      event.preventDefault();
      this.#gpu = undefined;
      this.#context = "lost";
      this.#losses = performance.now() - connected < STEADY_MS ? this.#losses + 1 : 1;
      const giveUp = setTimeout(() => {
        this.#renewCanvas();
        this.#recover();
      }, RESTORE_MS);
      const onRestoration = (): void => {
        clearTimeout(giveUp);
        if (canvas === this.#canvas) this.#recover();
      };
      canvas.addEventListener("webglcontextrestored", onRestoration, { once: true });
    };
    canvas.addEventListener("webglcontextlost", onLoss, { once: true });
  }

  #renewCanvas(): void {
    const fresh = this.#canvas.cloneNode() as HTMLCanvasElement;
    this.#canvas.replaceWith(fresh);
    this.#canvas = fresh;
  }

  #recover(): void {
    const shown = this.#shown;
    this.#shown = undefined;
    this.#connect();
    if (shown instanceof ImageData) this.show(shown);
    else if (shown && this.hasGpu) this.paint(shown.painting, false);
    else this.#onChange();
  }
}
