import { turn } from "../../work/keys";
import { numbers, optional, type Values, whole } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const KEYS = {
  "bakery-prices": numbers([0, 0, 0], 100),
  "cafe-prices": numbers([0, 0, 0], 100),
  points: optional(whole(1, 1, 1e9)),
  turn: { ...turn, initial: [-15, 35] },
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "points">;

export function problem({ settings: { points } }: Setup<Settings>): Problem {
  return { points };
}
