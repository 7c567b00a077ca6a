import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const points: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "points",
  title: "Pairing points",
  keys: KEYS,
  slots: [],
  whyNoPictures: "its bakeries and cafés are points",
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
