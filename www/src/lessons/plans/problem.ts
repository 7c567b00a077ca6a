import { numbers, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const KEYS = {
  supplies: numbers([2, 2, 2], 1e6),
  demands: numbers([2, 2, 2], 1e6),
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "supplies" | "demands">;

export function problem({ settings: { supplies, demands } }: Setup<Settings>): Problem {
  return { supplies, demands };
}
