import { type Values, whole } from "../../work/setting";
import type { Setup } from "../../work/setup";

export const LAST_STEP = 40;

export const KEYS = {
  step: whole(0, 0, LAST_STEP),
};

export type Settings = Values<typeof KEYS>;
export type Problem = Pick<Settings, "step">;

export function problem({ settings: { step } }: Setup<Settings>): Problem {
  return { step };
}
