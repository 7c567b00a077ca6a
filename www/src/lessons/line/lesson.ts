import "./line.css";

import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const line: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "line",
  alias: "1",
  title: "Moving mass",
  keys: KEYS,
  slots: [],
  whyNoPictures: "its heaps lie on a line",
  problem,
  motion:
    ({ peak }) =>
    (share) => ({ peak: share * peak + (1 - share) * Number(peak < 0.5) }),
  viewer: { name: "line", load: async () => (await import("./figure")).figure() },
  text: () => import("./text"),
};
