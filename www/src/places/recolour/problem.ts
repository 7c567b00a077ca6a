import type { Recipe } from "../../pictures/recipe";
import type { Role } from "../../protocol/types";
import { picture, SHAPE_KEYS, time, turn } from "../../work/keys";
import type { Values } from "../../work/setting";
import type { Setup } from "../../work/setup";
import { recipeOf } from "../../work/slots";

export const KEYS = {
  sample: picture("rocket"),
  target: picture("coffee"),
  time,
  turn: { ...turn, initial: [-40, -20] },
  ...SHAPE_KEYS,
};

export type Settings = Values<typeof KEYS>;
export type Problem = Record<Role, Recipe>;

export function problem(setup: Setup<Settings>): Problem {
  return { sample: recipeOf(setup, "sample"), target: recipeOf(setup, "target") };
}
