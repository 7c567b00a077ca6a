/** The Dirichlet problem, from typed formulas. */

import "./lab.css";

import type { Place } from "../../shell/place";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const lab: Place<Settings, Problem> = {
  key: "view",
  name: "lab",
  title: "Lab",
  tab: "Lab",
  keys: KEYS,
  slots: [],
  whyNoPictures: "it solves an equation from formulas",
  problem,
  viewer: { name: "lab", load: async (tools) => new (await import("./view")).Lab(tools) },
};
