import type { Place } from "../../shell/place";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const recolour: Place<Settings, Problem> = {
  key: "view",
  name: "recolour",
  title: "Recolour",
  tab: "Recolour",
  introduction: "Give one photo the colours of another, with the least change. Drop your own on either small pane.",
  keys: KEYS,
  slots: [
    { name: "sample", followsUser: true },
    { name: "target", isTarget: true },
  ],
  problem,
  motion: () => (time) => ({ time }),
  viewer: { name: "figure", load: async (tools) => (await import("./view")).recolourView(tools) },
};
