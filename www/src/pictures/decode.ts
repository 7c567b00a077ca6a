/** From a picture file to pixels, by the browser. */

import type { FileContent, FileHeader } from "../protocol/types";
import { readBack } from "./readback";

const MAX_SIDE = 6000;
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
  return Math.min(1, MAX_SIDE / Math.max(width, height), Math.sqrt(maxPixels / (width * height)));
}

/** Whether the library's decoders take it too, and it keeps its size. */
export function isOrdinary({ format, size }: FileHeader, maxPixels: number): boolean {
  return USUAL_FORMATS.includes(format) && size !== null && scaleOf(...size, maxPixels) === 1;
}

/** A larger picture is scaled down to `maxPixels`. Without a colour profile the stored values count. */
export async function decode(
  file: Blob,
  { format, advice }: FileHeader,
  maxPixels: number,
  hasProfile: boolean,
): Promise<FileContent> {
  if (format === "SVG") return { image: await drawSvg(file) };
  const fault = USUAL_FORMATS.includes(format)
    ? `the ${format} file is damaged, cut short or of an unusual kind`
    : advice;
  const bitmap = await createImageBitmap(file, {
    colorSpaceConversion: hasProfile ? "default" : "none",
    imageOrientation: "from-image",
  }).catch(() => Promise.reject(new Error(fault)));
  try {
    const { width, height } = bitmap;
    const scale = scaleOf(width, height, maxPixels);
    const scaled = (side: number): number => Math.max(1, Math.floor(side * scale + 1e-6));
    const image = await readBack(bitmap, scaled(width), scaled(height));
    const notes = hasProfile ? [CONVERTED] : [];
    if (scale < 1) notes.push(`${width}×${height} pixels were averaged down to ${image.width}×${image.height}.`);
    return { image, ...(notes.length > 0 && { note: notes.join(" ") }) };
  } finally {
    bitmap.close();
  }
}
