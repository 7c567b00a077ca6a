/** From a picture file to pixels, by the browser. */

import type { FileContent, FileHeader } from "../protocol/types";
import { readBack } from "./readback";

const MAX_SIDE = 6000;
const SVG_SIDE = 1024;
/** The stored values count, as on the command line. */
const AS_STORED: ImageBitmapOptions = { colorSpaceConversion: "none", imageOrientation: "from-image" };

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

/** A larger picture is scaled down to `maxPixels`. */
export async function decode(file: Blob, { format, advice }: FileHeader, maxPixels: number): Promise<FileContent> {
  if (format === "SVG") return { image: await drawSvg(file) };
  const isUsual = ["PNG", "JPEG", "GIF", "WEBP", "BMP"].includes(format);
  const bitmap = await createImageBitmap(file, AS_STORED).catch(() =>
    Promise.reject(new Error(isUsual ? `the ${format} file is damaged, cut short or of an unusual kind` : advice)),
  );
  try {
    const { width, height } = bitmap;
    const scale = Math.min(1, MAX_SIDE / Math.max(width, height), Math.sqrt(maxPixels / (width * height)));
    const scaled = (side: number): number => Math.max(1, Math.floor(side * scale + 1e-6));
    const image = await readBack(bitmap, scaled(width), scaled(height));
    const note = `${width}×${height} pixels were averaged down to ${image.width}×${image.height}.`;
    return { image, ...(scale < 1 && { note }) };
  } finally {
    bitmap.close();
  }
}
