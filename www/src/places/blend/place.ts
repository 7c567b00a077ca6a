/** Three shapes blended by moving their mass, beside their plain average. */

import "./blend.css";

import type { Place } from "../../shell/place";
import { sharesOf } from "../../ui/numbers";
import { CORNERS, KEYS, type Problem, problem, type Settings } from "./problem";

export const blend: Place<Settings, Problem> = {
  key: "view",
  name: "blend",
  title: "Blend",
  tab: "Blend",
  keys: KEYS,
  slots: CORNERS.map((name) => ({ name })),
  // Drops fill the corners that count, one after the other.
  landing: (settings) => {
    const counted = CORNERS.filter((_, index) => settings.weights[index] !== 0);
    return counted.find((corner) => settings[corner] !== "own") ?? counted[0];
  },
  problem,
  // From the first shape that does not make up all of it.
  motion: ({ weights }) => {
    const shares = sharesOf(weights);
    const start = shares.findIndex((share) => share > 0 && share < 1);
    const corner = start < 0 ? shares.indexOf(0) : start;
    return (way) => ({
      weights: way === 1 ? weights : shares.map((share, index) => way * share + (index === corner ? 1 - way : 0)),
    });
  },
  viewer: { name: "blend", load: async (tools) => (await import("./view")).blendView(tools) },
};
