/** The main job: a picture is carried onto a disc, a ball or another picture. */

import "./stage.css";

import type { Place } from "../../shell/place";
import type { Setup } from "../../work/setup";
import { hasSlices, pictureOf } from "../../work/slots";
import { hasFaces, isInSpace, KEYS, type Problem, problem, type Settings } from "./problem";
import { reconciled } from "./reconcile";
import { suggested, usualTurn } from "./suggestions";
import { stageView } from "./view";

function facts(setup: Setup<Settings>): (string | false)[] {
  const { mode, sample, target, onto, contrast, "empty-below": emptyBelow } = setup.settings;
  const pictures = setup.place.slots.map(({ name }) => pictureOf(setup, name));
  return [
    mode,
    isInSpace(setup) ? "solid" : "flat",
    mode !== "free" && "weighed",
    !hasSlices(setup, "sample") && "one-picture",
    !hasFaces(setup) && "filled",
    (mode === "shape" || sample === "word" || (target === "word" && onto === "picture")) && "shapes",
    (contrast === Infinity || emptyBelow > 0) && "emptied",
    pictures.some(({ file, reading }) => file ?? reading) && "files",
  ];
}

/** A link that cuts a solid open, or says how far it is seen through, is about the stack. */
function looksInside(given: Partial<Settings>): boolean {
  return (["cut", "see-through"] as const).some((name) => (given[name] ?? KEYS[name].initial) !== KEYS[name].initial);
}

export const play: Place<Settings, Problem> = {
  key: "view",
  name: "play",
  title: "Play",
  tab: "Play",
  keys: KEYS,
  slots: [
    { name: "sample", takesPaint: true, takesVolumes: true, followsUser: true },
    { name: "target", takesPaint: true, takesVolumes: true, isTarget: true },
  ],
  preset: (given) => ({ turn: usualTurn(given.sample), fill: looksInside(given) ? "stack" : "faces" }),
  settle: reconciled,
  suggest: suggested,
  standIn: (slot, { mode }) => (mode === "shape" ? (slot === "sample" ? "star" : "ring") : undefined),
  problem,
  facts,
  motion: () => (time) => ({ time }),
  // It is part of the first view, so it is not loaded on demand.
  viewer: { name: "stage", load: stageView },
};
