/** From users' files to a source for the solver. */

import type { Source, Wasm } from "./types";

/** Larger pictures are scaled down. iOS refuses a canvas of over 16 megapixels. */
const MAX_SIDE = 4000;

async function pixelsOf(file: File): Promise<ImageData> {
  if (file.size === 0) throw new Error(`“${file.name}” is empty.`);
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(`“${file.name}” is not a picture that this browser can open. Try a PNG or a JPEG.`);
  });
  const scale = Math.min(1, MAX_SIDE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(`There is not enough memory to open “${file.name}”.`);
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}

/** Several files become slices, in the natural order of their names. */
export async function decode(wasm: Wasm, files: File[]): Promise<Source> {
  const [first] = files;
  if (first && files.length === 1 && (await first.slice(1, 6).text()) === "NUMPY") {
    return wasm.Source.fromNpy(new Uint8Array(await first.arrayBuffer()));
  }
  const slices = new wasm.Slices();
  try {
    for (const file of [...files].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
      const { width, height, data } = await pixelsOf(file);
      slices.add(width, height, data);
    }
    return slices.finish();
  } finally {
    slices.free();
  }
}
