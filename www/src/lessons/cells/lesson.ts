import { stipple } from "../../places/stipple/place";
import { multiplying } from "../../places/stipple/problem";
import type { Lesson } from "../course/lesson";
import { KEYS, type Problem, problem, type Settings } from "./problem";

export const cells: Lesson<Settings, Problem> = {
  key: "lesson",
  name: "cells",
  title: "Cells and stipples",
  keys: KEYS,
  slots: stipple.slots,
  preset: () => ({ mode: "mass", contrast: Infinity }),
  facts: ({ settings }) => (settings.points ? ["many", "dots"] : ["few"]),
  motion: ({ points }) => (points ? multiplying(points) : undefined),
  problem,
  viewer: { name: "figure", load: async (tools) => (await import("./figure")).figure(tools) },
  text: () => import("./text"),
};
