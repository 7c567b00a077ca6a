import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const distance: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "distance",
  title: "The Wasserstein distance",
  keys: KEYS,
  slots: [{ name: "second" }, { name: "first" }],
  problem,
  // It slides in from the far side.
  motion:
    ({ shift }) =>
    (share) => ({ shift: share * shift + (1 - share) * (shift < 0 ? 2 : -2) }),
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
