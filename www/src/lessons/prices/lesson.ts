import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const prices: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "prices",
  title: "Prices",
  keys: KEYS,
  slots: [],
  whyNoPictures: "its bakeries and cafés are points",
  facts: ({ settings }) => [settings.points ? "many" : "few"],
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
