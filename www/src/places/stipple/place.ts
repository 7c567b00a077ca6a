import type { Place } from "../../shell/place";
import { KEYS, multiplying, type Problem, problem, type Settings } from "./problem";

export const stipple: Place<Settings, Problem> = {
  key: "view",
  name: "stipple",
  title: "Stipple",
  tab: "Stipple",
  introduction: "Drop a picture anywhere, and see it drawn with dots that each stand for the same share of it.",
  keys: KEYS,
  slots: [{ name: "sample", takesPaint: true, followsUser: true }],
  preset: () => ({ mode: "mass", contrast: Infinity }),
  problem,
  facts: () => ["dots"],
  motion: ({ points }) => multiplying(points),
  viewer: { name: "figure", load: async (tools) => (await import("./view")).stippleView(tools) },
};
