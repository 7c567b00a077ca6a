import { stipple } from "../../places/stipple/place";
import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const cells: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "cells",
  title: "Cells and stipples",
  keys: KEYS,
  slots: stipple.slots,
  preset: () => ({ mode: "mass", contrast: Infinity }),
  facts: ({ settings }) => [settings.points ? "many" : "few"],
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
