/** From anything that the browser can draw to its pixels. */

import { make } from "../ui/dom";
import { after } from "../ui/timing";

/** Reading in strips keeps the page responsive, and every canvas far below the 16 megapixels that iOS allows. */
const STRIP_PIXELS = 1 << 20;
/** Some browsers change the lowest bits against fingerprinting, which does no harm. */
const TOLERATED_NOISE = 8;

export function readable(width: number, height: number): CanvasRenderingContext2D {
  const context = make("canvas", { width, height }).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("there is not enough memory to open it");
  return context;
}

export function checkReadBack(): void {
  const context = readable(16, 16);
  const pattern = new ImageData(16, 16);
  pattern.data.set(pattern.data.map((_, index) => (index % 4 === 3 ? 255 : (37 * index) % 256)));
  context.putImageData(pattern, 0, 0);
  if (
    context
      .getImageData(0, 0, 16, 16)
      .data.some((value, index) => Math.abs(value - (pattern.data[index] ?? 0)) > TOLERATED_NOISE)
  ) {
    throw new Error(
      "this browser scrambles what pages read from a canvas, for privacy. Allow canvas data for this page, and try again",
    );
  }
}

export async function readBack(image: CanvasImageSource, width: number, height: number): Promise<ImageData> {
  checkReadBack();
  const rows = Math.min(height, Math.ceil(STRIP_PIXELS / width));
  const context = readable(width, rows);
  const whole = new ImageData(width, height);
  // Down to half, plain interpolation takes in every pixel, and is several times as quick.
  const isSlight = image instanceof ImageBitmap && image.width <= 2 * width;
  context.imageSmoothingQuality = isSlight ? "low" : "high";
  for (let top = 0; top < height; top += rows) {
    if (top > 0) await after(0);
    context.clearRect(0, 0, width, rows);
    context.drawImage(image, 0, -top, width, height);
    whole.data.set(context.getImageData(0, 0, width, Math.min(rows, height - top)).data, 4 * width * top);
  }
  return whole;
}
