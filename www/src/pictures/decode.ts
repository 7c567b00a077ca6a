/** From a picture file to pixels, by the browser. */

import type { FileContent, FileHeader, Point } from "../protocol/types";
import { readBack } from "./readback";

/** The longer side of a picture at its full size, and of a photo's working copy. No screen or solver takes more of that. */
export const SIDES = { full: 6000, copy: 2048 };
const SVG_SIDE = 1024;
const USUAL_FORMATS = ["PNG", "JPEG", "GIF", "WEBP", "BMP"];
const CONVERTED = "The browser applied the file's colour profile, so mass goes by the converted colours.";

/** As an image, an SVG runs no script and loads nothing. */
async function drawSvg(file: Blob): Promise<ImageData> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file], { type: "image/svg+xml" }));
  try {
    await image.decode().catch(() => Promise.reject(new Error("the SVG file is damaged")));
    const [, , ...box] =
      /<svg[^>]*viewBox\s*=\s*["']([^"']*)/
        .exec(await file.text())?.[1]
        ?.trim()
        .split(/[\s,]+/)
        .map(Number) ?? [];
    const [width = 1, height = 1] =
      box.every((side) => side > 0) && box.length === 2 ? box : [image.naturalWidth || 1, image.naturalHeight || 1];
    const scale = SVG_SIDE / Math.max(width, height);
    return await readBack(image, Math.ceil(width * scale), Math.ceil(height * scale));
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

function scaleOf(width: number, height: number, maxPixels: number): number {
  return Math.min(1, SIDES.full / Math.max(width, height), Math.sqrt(maxPixels / (width * height)));
}

/** Whether the library's decoders take it too, and it keeps its size. */
export function isOrdinary({ format, size }: FileHeader, maxPixels: number): boolean {
  return USUAL_FORMATS.includes(format) && size !== null && scaleOf(...size, maxPixels) === 1;
}

/** Drawings, masks and labels need each of their pixels. They are stored without loss, and pack far more tightly. */
export function isPhotoLargerThan(side: number, file: Blob, { format, size }: FileHeader): boolean {
  if (size === null || side >= SIDES.full || Math.max(...size) <= side) return false;
  const isDense = ["PNG", "WEBP"].includes(format) && file.size > size[0] * size[1];
  return isDense || ["JPEG", "AVIF", "HEIC"].includes(format);
}

export interface Wish {
  /** A larger picture is scaled down to so many, with a note. */
  maxPixels: number;
  /** Without that, the stored values count. */
  appliesProfile: boolean;
  /** Asks for a working copy with this longer side. */
  side?: number | undefined;
}

export type Pixels = Extract<FileContent, { image: ImageData }> & {
  /** The columns and rows at full size, if these are a working copy. */
  fullSize?: Point;
};

export async function decode(
  file: Blob,
  { format, advice }: FileHeader,
  { maxPixels, appliesProfile, side = Infinity }: Wish,
): Promise<Pixels> {
  if (format === "SVG") return { image: await drawSvg(file) };
  const fault = USUAL_FORMATS.includes(format)
    ? `the ${format} file is damaged, cut short or of an unusual kind`
    : advice;
  const bitmap = await createImageBitmap(file, {
    colorSpaceConversion: appliesProfile ? "default" : "none",
    imageOrientation: "from-image",
  }).catch(() => Promise.reject(new Error(fault)));
  try {
    const { width, height } = bitmap;
    const sizeAt = (scale: number): Point =>
      [width, height].map((own) => Math.max(1, Math.floor(own * scale + 1e-6))) as Point;
    const [scale, ofCopy] = [scaleOf(width, height, maxPixels), side / Math.max(width, height)];
    const image = await readBack(bitmap, ...sizeAt(Math.min(scale, ofCopy)));
    const notes = appliesProfile ? [CONVERTED] : [];
    if (scale < 1) notes.push(`${width}×${height} pixels were averaged down to ${sizeAt(scale).join("×")}.`);
    return {
      image,
      ...(notes.length > 0 && { note: notes.join(" ") }),
      ...(ofCopy < scale && { fullSize: sizeAt(scale) }),
    };
  } finally {
    bitmap.close();
  }
}
