import type { Stroke } from "../protocol/types";
import { contextOf, make, putPixels } from "../ui/dom";
import { coloured, SIDE } from "./shapes";

let ink: HTMLCanvasElement | undefined;

function filled(pixels: ImageData): HTMLCanvasElement {
  const canvas = make("canvas", {});
  canvas.getContext("2d", { willReadFrequently: true });
  putPixels(canvas, pixels);
  return canvas;
}

/** A shape that the user draws and erases. It spans [−1, 1]². */
export class Sketch {
  /** Counts its changes. */
  version = 0;
  readonly #context: CanvasRenderingContext2D;

  constructor(start = new ImageData(SIDE, SIDE)) {
    this.#context = contextOf(filled(start));
  }

  stroke({ from, to, radius }: Stroke, isErasing: boolean): void {
    const [context, half] = [this.#context, SIDE / 2];
    Object.assign(context, {
      strokeStyle: context.createPattern((ink ??= filled(coloured(() => 1))), null),
      globalCompositeOperation: isErasing ? "destination-out" : "source-over",
      lineWidth: radius * SIDE,
      lineCap: "round",
    });
    context.beginPath();
    context.moveTo(half * (1 + from[0]), half * (1 - from[1]));
    // A line of no length would leave no dot.
    context.lineTo(half * (1 + to[0]) + 0.01, half * (1 - to[1]));
    context.stroke();
    this.version += 1;
  }

  pixels(): ImageData {
    return this.#context.getImageData(0, 0, SIDE, SIDE);
  }
}
