/** A picture as the browser alone can show it, for the time until the solver has loaded. */

import { contextOf, make } from "../ui/dom";
import { isPhoto, isShape } from "./examples";
import { photoFile } from "./photos";
import type { Recipe } from "./recipe";
import { shapePixels } from "./shapes";

/** In the middle of a square of this side. `undefined` for all but the flat examples. */
export async function glimpse(recipe: Recipe, side: number): Promise<ImageData | undefined> {
  if (!("example" in recipe) || recipe.framing) return undefined;
  if (isShape(recipe.example)) return shapePixels(recipe.example, recipe.detail);
  if (!isPhoto(recipe.example)) return undefined;
  const bitmap = await createImageBitmap(await photoFile(recipe.example));
  const scale = side / Math.max(bitmap.width, bitmap.height);
  const width = scale * bitmap.width;
  const height = scale * bitmap.height;
  const context = contextOf(make("canvas", { width: side, height: side }));
  context.drawImage(bitmap, (side - width) / 2, (side - height) / 2, width, height);
  bitmap.close();
  return context.getImageData(0, 0, side, side);
}
