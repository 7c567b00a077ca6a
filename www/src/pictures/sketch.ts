import { contextOf, make, putPixels } from "../ui/dom";
import { coloured, SIDE } from "./shapes";
import { type Line, type Segment, segmentsAfter, segmentsOf } from "./strokes";

let ink: HTMLCanvasElement | undefined;

function filled(pixels: ImageData): HTMLCanvasElement {
  const canvas = make("canvas", {});
  canvas.getContext("2d", { willReadFrequently: true });
  putPixels(canvas, pixels);
  return canvas;
}

/** A shape with a pen's lines on it. It spans [−1, 1]², and draws only what is new since the last time. */
export class Sketch {
  readonly #start: ImageData;
  readonly #context: CanvasRenderingContext2D;
  #drawn: readonly Line[] = [];

  constructor(start = new ImageData(SIDE, SIDE)) {
    this.#start = start;
    this.#context = contextOf(filled(start));
  }

  pixels(pen: readonly Line[]): ImageData {
    const added = segmentsAfter(this.#drawn, pen);
    if (!added) this.#context.putImageData(this.#start, 0, 0);
    for (const segment of added ?? segmentsOf(pen)) this.#draw(segment);
    this.#drawn = pen;
    return this.#context.getImageData(0, 0, SIDE, SIDE);
  }

  #draw({ from, to, radius, erases }: Segment): void {
    const context = this.#context;
    const half = SIDE / 2;
    Object.assign(context, {
      strokeStyle: context.createPattern((ink ??= filled(coloured(() => 1))), null),
      globalCompositeOperation: erases ? "destination-out" : "source-over",
      lineWidth: radius * SIDE,
      lineCap: "round",
    });
    context.beginPath();
    context.moveTo(half * (1 + from[0]), half * (1 - from[1]));
    // A line of no length would leave no dot.
    context.lineTo(half * (1 + to[0]) + 0.01, half * (1 - to[1]));
    context.stroke();
  }
}
