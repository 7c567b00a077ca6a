/** The built-in shapes. Each is its alpha, over colours that show where its parts go. */

import type { Point } from "../protocol/types";
import { contextOf, make } from "../ui/dom";
import type { Shape } from "./examples";
import { readBack } from "./readback";

export const SIDE = 512;
const FONT = "system-ui, sans-serif";

/** `Math.hypot` is several times as slow. */
const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/** From how far a point lies outside, with a rim one pixel wide. */
function solid(distance: (x: number, y: number) => number): (x: number, y: number) => number {
  return (x, y) => 0.5 - (distance(x, y) * SIDE) / 2;
}

function gaussian([right, up]: Point, [along, across]: Point, angle: number): (x: number, y: number) => number {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return (x, y) => {
    const dx = x - right;
    const dy = y - up;
    return Math.exp(-(((cosine * dx + sine * dy) / along) ** 2 + ((cosine * dy - sine * dx) / across) ** 2) / 2);
  };
}

function outsideStar(x: number, y: number): number {
  const fifth = (2 * Math.PI) / 5;
  const turns = Math.atan2(x, y) / fifth;
  const fromTip = fifth * Math.abs(turns - Math.round(turns));
  // The sides of a tip meet at 36°.
  return length(x, y) * Math.sin(fromTip + fifth / 4) - 0.95 * Math.sin(fifth / 4);
}

/** Two discs and a bridge. At 1 that is as wide as they are, and the shape is convex. */
function dumbbell(bridge: number): (x: number, y: number) => number {
  const [middle, radius] = [0.62, 0.36];
  const outsideBridge = (x: number, y: number): number =>
    bridge > 0 ? Math.max(Math.abs(x) - middle, Math.abs(y) - bridge * radius) : Infinity;
  return solid((x, y) => Math.min(length(Math.abs(x) - middle, y) - radius, outsideBridge(x, y)));
}

const COVERS = {
  disc: solid((x, y) => length(x, y) - 1),
  ring: solid((x, y) => Math.abs(length(x, y) - 0.7) - 0.17),
  "two-discs": solid((x, y) => length(Math.abs(x) - 0.57, y) - 0.38),
  star: solid(outsideStar),
  gaussian: gaussian([-0.4, 0.35], [0.16, 0.16], 0),
  "tilted-gaussian": gaussian([0.25, -0.3], [0.24, 0.08], 0.6),
};

const centreOf = (index: number): number => (2 * index + 1) / SIDE - 1;
let colours: Uint8ClampedArray | undefined;

/** All have one luma, so a shape has even mass also where the picture is the mass. */
function makeColours(): Uint8ClampedArray {
  const made = new Uint8ClampedArray(4 * SIDE * SIDE);
  // Paler lines make a grid.
  const isOnLine = (place: number): boolean => Math.abs(8 * place - Math.round(8 * place)) < 0.04;
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const x = centreOf(pixel % SIDE);
    const y = -centreOf(Math.floor(pixel / SIDE));
    const hue = 2.4 * x + 1.1 * y;
    const chroma = isOnLine(x) || isOnLine(y) ? 15 : 58;
    const blue = chroma * Math.cos(hue);
    const red = chroma * Math.sin(hue);
    made[4 * pixel] = 143 + 1.5748 * red;
    made[4 * pixel + 1] = 143 - 0.1873 * blue - 0.4681 * red;
    made[4 * pixel + 2] = 143 + 1.8556 * blue;
  }
  return made;
}

export function coloured(cover: (x: number, y: number, pixel: number) => number): ImageData {
  const image = new ImageData(SIDE, SIDE);
  const { data } = image;
  const whole = new Uint32Array(data.buffer);
  const own = new Uint32Array((colours ??= makeColours()).buffer);
  for (let row = 0, pixel = 0; row < SIDE; row++) {
    for (let column = 0; column < SIDE; column++, pixel++) {
      const alpha = 255 * cover(centreOf(column), -centreOf(row), pixel);
      if (alpha < 0.5) continue;
      whole[pixel] = own[pixel] ?? 0;
      data[4 * pixel + 3] = alpha;
    }
  }
  return image;
}

async function written(word: string): Promise<ImageData> {
  const context = contextOf(make("canvas", { width: SIDE, height: SIDE }));
  const measure = (size: number): { left: number; top: number; width: number; height: number } => {
    context.font = `bold ${size}px ${FONT}`;
    const ink = context.measureText(word);
    const [left, top] = [ink.actualBoundingBoxLeft, ink.actualBoundingBoxAscent];
    return { left, top, width: left + ink.actualBoundingBoxRight, height: top + ink.actualBoundingBoxDescent };
  };
  const trial = measure(100);
  const { left, top, width, height } = measure((90 * SIDE) / Math.max(trial.width, trial.height, 10));
  context.fillText(word, (SIDE - width) / 2 + left, (SIDE - height) / 2 + top);
  const { data } = await readBack(context.canvas, SIDE, SIDE);
  return coloured((_x, _y, pixel) => (data[4 * pixel + 3] ?? 0) / 255);
}

/** `detail` is the word, or the width of the dumbbell's bridge. */
export function shapePixels(shape: Shape, detail: string): Promise<ImageData> {
  if (shape === "word") return written(detail);
  return Promise.resolve(coloured(shape === "dumbbell" ? dumbbell(Number(detail)) : COVERS[shape]));
}
