import type { Recipe } from "../../pictures/recipe";
import { flatPicture, SHAPE_KEYS } from "../../work/keys";
import { number, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";
import { shapeRecipeOf } from "../../work/slots";

export const FARTHEST = 3;

export const KEYS = {
  first: flatPicture("star"),
  second: flatPicture("star"),
  shift: number(-1, -FARTHEST, FARTHEST),
  ...SHAPE_KEYS,
};

export type Settings = Values<typeof KEYS>;
/** The first is fixed, and the second slides. */
export type Problem = Record<"first" | "second", Recipe>;

export function problem(setup: Setup<Settings>): Problem {
  return { first: shapeRecipeOf(setup, "first"), second: shapeRecipeOf(setup, "second") };
}
