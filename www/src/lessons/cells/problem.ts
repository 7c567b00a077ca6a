import { KEYS as STIPPLE_KEYS, type Weighed, weighed } from "../../places/stipple/problem";
import { numbers, optional, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const KEYS = {
  ...STIPPLE_KEYS,
  points: optional(STIPPLE_KEYS.points),
  "cell-weights": numbers([0, 0, 0, 0], 100),
};

export type Settings = Values<typeof KEYS>;
export type Problem = Weighed & ({ points: number } | { weights: number[] });

export function problem(setup: Setup<Settings>): Problem {
  const { points, "cell-weights": weights } = setup.settings;
  return { ...weighed(setup), ...(points ? { points } : { weights }) };
}
