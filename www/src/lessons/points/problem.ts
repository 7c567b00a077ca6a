import type { Cost } from "../../protocol/types";
import { everyName, flag, numbers, oneOf, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";

/** No café is served twice. */
function arePairs(cafes: number[]): boolean {
  const isFree = (cafe: number, index: number): boolean =>
    Number.isInteger(cafe) && cafe > 0 && cafes.indexOf(cafe) === index;
  return cafes.length === 4 && cafes.every((cafe, index) => cafe === 0 || isFree(cafe, index));
}

export const KEYS = {
  bakeries: numbers([-4, 2, -1, 0, -4, -4, -2, -4], 5),
  cafes: numbers([4, 3, 2, 1, -1, -2, 0, -3], 5),
  pairs: numbers([0, 0, 0, 0], 4, "the number of each bakery's café, or 0", arePairs),
  cost: oneOf("square", ...everyName<Cost>({ square: true, distance: true })),
  best: flag(),
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "bakeries" | "cafes" | "cost">;

export function problem({ settings: { bakeries, cafes, cost } }: Setup<Settings>): Problem {
  return { bakeries, cafes, cost };
}
