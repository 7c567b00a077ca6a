/** The Dirichlet problem, from typed formulas. */

import "./lab.css";

import type { Place } from "../../shell/place";
import { isFlat, KEYS, type Problem, problem, type Settings } from "./problem";

export const lab: Place<Settings, Problem> = {
  key: "view",
  name: "lab",
  title: "Lab",
  tab: "Lab",
  keys: KEYS,
  slots: [],
  whyNoPictures: "it solves an equation from formulas",
  problem,
  // The cut moves in from the front.
  motion: ({ domain, slice }) =>
    isFlat(domain) ? undefined : (share) => ({ slice: 1 - share * (1 - Math.min(slice, 0.9)) }),
  viewer: { name: "lab", load: async (tools) => new (await import("./view")).Lab(tools) },
};
