import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const sinkhorn: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "sinkhorn",
  title: "Sinkhorn's scaling",
  keys: KEYS,
  slots: [],
  whyNoPictures: "its shops stand along one street",
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
