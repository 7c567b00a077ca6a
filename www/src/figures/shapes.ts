/** What the views that take only shapes have in common. */

import type { Recipe } from "../pictures/recipe";

/** Tells the user when a photo's tones stand in for a shape. */
export function notesOnPhotos(recipes: Recipe[]): string[] {
  const hasPhoto = recipes.some((recipe) => "tonesOf" in recipe);
  return hasPhoto ? ["A photo has no shape of its own, so it counts as denser where it is brighter."] : [];
}
