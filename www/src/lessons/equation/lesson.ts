import "./methods.css";

import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const equation: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "equation",
  alias: "7",
  title: "How the equation is solved",
  keys: KEYS,
  slots: [],
  whyNoPictures: "it seeks a bowl that is given by a formula",
  problem,
  motion:
    ({ step }) =>
    (share) => ({ step: Math.round(share * (step || 10)) }),
  viewer: { name: "methods", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
