import type { Recipe } from "../../pictures/recipe";
import type { Hand } from "../../shell/place";
import { flatPicture, SHAPE_KEYS } from "../../work/keys";
import { number, numbers, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";
import { shapeRecipeOf } from "../../work/slots";

export const CORNERS = ["first", "second", "third"] as const;
export type Corner = (typeof CORNERS)[number];

const areWeights = (values: number[]): boolean =>
  values.length === CORNERS.length && Math.min(...values) >= 0 && Math.max(...values) > 0;

export const KEYS = {
  first: flatPicture("star"),
  second: flatPicture("ring"),
  third: flatPicture("two-discs"),
  weights: numbers([1, 1, 1], 1e9, "three numbers of at least 0, and not all 0", areWeights),
  "blend-blur": number(0, 0, 0.1),
  ...SHAPE_KEYS,
};

export type Settings = Values<typeof KEYS>;

export interface Problem {
  pictures: Record<Corner, Recipe>;
  weights: number[];
}

export function problem(setup: Setup<Settings>, { resting }: Hand<Settings>): Problem {
  const recipe = (corner: Corner): Recipe => shapeRecipeOf(setup, corner);
  return {
    pictures: { first: recipe("first"), second: recipe("second"), third: recipe("third") },
    // During a drag the last solve's maps serve.
    weights: resting.settings.weights,
  };
}
