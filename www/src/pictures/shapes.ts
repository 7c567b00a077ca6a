/** The built-in shapes. Each is its alpha, over colours that show where its parts go. */

import type { Point } from "../protocol/types";
import { contextOf, make } from "../ui/dom";
import type { Shape } from "./examples";
import { readBack } from "./readback";

export const SIDE = 512;
const FONT = "system-ui, sans-serif";

/** From how far a point lies outside, with a rim one pixel wide. */
function solid(distance: (x: number, y: number) => number): (x: number, y: number) => number {
  return (x, y) => 0.5 - (distance(x, y) * SIDE) / 2;
}

function gaussian([right, up]: Point, [along, across]: Point, angle: number): (x: number, y: number) => number {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return (x, y) => {
    const [dx, dy] = [x - right, y - up];
    return Math.exp(-(((cosine * dx + sine * dy) / along) ** 2 + ((cosine * dy - sine * dx) / across) ** 2) / 2);
  };
}

function outsideStar(x: number, y: number): number {
  const fifth = (2 * Math.PI) / 5;
  const fromTip = Math.abs(((Math.atan2(x, y) + 5.5 * fifth) % fifth) - fifth / 2);
  // The sides of a tip meet at 36°.
  return Math.hypot(x, y) * Math.sin(fromTip + fifth / 4) - 0.95 * Math.sin(fifth / 4);
}

/** Two discs and a bridge. At 1 that is as wide as they are, and the shape is convex. */
function dumbbell(bridge: number): (x: number, y: number) => number {
  const [middle, radius] = [0.62, 0.36];
  const outsideBridge = (x: number, y: number): number =>
    bridge > 0 ? Math.max(Math.abs(x) - middle, Math.abs(y) - bridge * radius) : Infinity;
  return solid((x, y) => Math.min(Math.hypot(Math.abs(x) - middle, y) - radius, outsideBridge(x, y)));
}

const COVERS = {
  disc: solid((x, y) => Math.hypot(x, y) - 1),
  ring: solid((x, y) => Math.abs(Math.hypot(x, y) - 0.7) - 0.17),
  "two-discs": solid((x, y) => Math.hypot(Math.abs(x) - 0.57, y) - 0.38),
  star: solid(outsideStar),
  gaussian: gaussian([-0.4, 0.35], [0.16, 0.16], 0),
  "tilted-gaussian": gaussian([0.25, -0.3], [0.24, 0.08], 0.6),
};

/** All colours have one luma, so a shape has even mass also where the picture is the mass. */
export function coloured(cover: (x: number, y: number, pixel: number) => number): ImageData {
  const image = new ImageData(SIDE, SIDE);
  const along = (index: number): number => (2 * index + 1) / SIDE - 1;
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const [x, y] = [along(pixel % SIDE), -along(Math.floor(pixel / SIDE))];
    const alpha = 255 * cover(x, y, pixel);
    if (alpha < 0.5) continue;
    // Paler lines make a grid.
    const hue = 2.4 * x + 1.1 * y;
    const chroma = [x, y].some((along) => Math.abs(8 * along - Math.round(8 * along)) < 0.04) ? 15 : 58;
    const [blue, red] = [chroma * Math.cos(hue), chroma * Math.sin(hue)];
    image.data.set([143 + 1.5748 * red, 143 - 0.1873 * blue - 0.4681 * red, 143 + 1.8556 * blue, alpha], 4 * pixel);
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
