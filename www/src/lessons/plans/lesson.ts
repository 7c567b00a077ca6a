import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const plans: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "plans",
  title: "Plans: when mass must split",
  keys: KEYS,
  slots: [],
  whyNoPictures: "its bakeries and cafés are points",
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
