import { number, optional, type Values, whole } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const ALL_SCALINGS = 100_000;

export const KEYS = {
  scalings: whole(0, 0, ALL_SCALINGS),
  blur: { ...optional(number(1, 1e-9, 1000)), initial: 0.2 as number | null },
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "scalings" | "blur">;

export function problem({ settings: { scalings, blur } }: Setup<Settings>): Problem {
  return { scalings, blur };
}
