import { number, type Values } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const KEYS = {
  peak: number(0.75, 0, 1),
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "peak">;

export function problem({ settings: { peak } }: Setup<Settings>): Problem {
  return { peak };
}
