import UTIF from "utif2";

/** Applies one of the eight orientations that TIFF shares with EXIF. */
function upright(stored: Uint32Array, columns: number, rows: number, orientation: number): ImageData {
  const isTransposed = orientation > 4;
  const [flipsColumns, flipsRows] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const image = isTransposed ? new ImageData(rows, columns) : new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [x, y] = [flipsColumns ? columns - 1 - column : column, flipsRows ? rows - 1 - row : row];
      pixels[isTransposed ? x * rows + y : y * columns + x] = stored[row * columns + column] ?? 0;
    }
  }
  return image;
}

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
  const stored = new Uint32Array(UTIF.toRGBA8(page).buffer);
  return createImageBitmap(upright(stored, page.width, page.height, numbers("t274")[0] ?? 1));
}
