import UTIF from "utif2";

/** The first page. Of the usual browsers only Safari opens TIFF itself. */
export async function decodeTiff(file: Blob): Promise<ImageBitmap> {
  const bytes = await file.arrayBuffer();
  const [page] = UTIF.decode(bytes);
  if (!page) throw new Error("It has no page.");
  const numbers = (...tags: string[]): number[] => tags.flatMap((tag) => (page[tag] ?? []) as number[]);
  // The decoder would fill missing strips or tiles with black.
  const lengths = numbers("t279", "t325");
  if (numbers("t273", "t324").some((start, index) => start + (lengths[index] ?? 0) > bytes.byteLength))
    throw new Error("It is cut short.");
  UTIF.decodeImage(bytes, page);
  return createImageBitmap(new ImageData(new Uint8ClampedArray(UTIF.toRGBA8(page)), page.width, page.height));
}
