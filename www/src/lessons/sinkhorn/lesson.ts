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
  motion:
    ({ scalings }) =>
    (share) => ({ scalings: Math.round(((scalings || 100) + 1) ** share) - 1 }),
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
