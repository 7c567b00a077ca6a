import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const distance: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "distance",
  title: "The Wasserstein distance",
  keys: KEYS,
  slots: [{ name: "second" }, { name: "first" }],
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
