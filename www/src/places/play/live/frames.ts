/** From a video to the pixels of one frame. */

import type { LiveFrame } from "../../../protocol/types";
import { readable } from "../../../pictures/readback";
import { Steadying } from "./steadying";

/** The longer side of the copy that is weighed. It has a pixel for each cell of the finest grid. */
const MASS_SIDE = 192;

/** Draws onto a canvas that is kept, with at most this longer side. */
function drawn(
  context: CanvasRenderingContext2D,
  picture: CanvasImageSource,
  sides: number[],
  most: number,
): CanvasRenderingContext2D {
  const scale = Math.min(1, most / Math.max(...sides));
  const [width = 1, height = 1] = sides.map((side) => Math.max(1, Math.round(scale * side)));
  const { canvas } = context;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  // Plain interpolation would skip pixels, and so keep their noise.
  Object.assign(context, { imageSmoothingQuality: scale < 0.5 ? "medium" : "low", globalCompositeOperation: "copy" });
  context.drawImage(picture, 0, 0, width, height);
  return context;
}

const pixelsOf = (context: CanvasRenderingContext2D): ImageData =>
  context.getImageData(0, 0, context.canvas.width, context.canvas.height);

export class Frames {
  readonly #video: HTMLVideoElement;
  readonly #colours = readable(1, 1);
  readonly #mass = readable(1, 1);
  readonly #steadying = new Steadying();

  constructor(video: HTMLVideoElement) {
    this.#video = video;
  }

  /** The picture of this moment, with at most this longer side. */
  take(side: number): LiveFrame {
    const sides = this.#sides();
    const colours = drawn(this.#colours, this.#video, sides, side);
    const { width, height } = colours.canvas;
    const mass = pixelsOf(drawn(this.#mass, colours.canvas, [width, height], MASS_SIDE));
    this.#steadying.apply(mass.data);
    return { colours: pixelsOf(colours), mass };
  }

  /** The same with all its pixels, as a file. */
  still(): Promise<File> {
    const { canvas } = drawn(readable(1, 1), this.#video, this.#sides(), Infinity);
    return new Promise((resolve, reject) =>
      canvas.toBlob(
        (blob) =>
          blob
            ? resolve(new File([blob], "still.jpg", { type: blob.type }))
            : reject(new Error("There is not enough memory to take a still.")),
        "image/jpeg",
        0.97,
      ),
    );
  }

  #sides(): number[] {
    return [this.#video.videoWidth, this.#video.videoHeight];
  }
}
