/** What else a choice in the controls brings with it, so that its result is worth seeing. Links get none of this. */

import { isPhoto } from "../pictures/names";
import { isShape } from "../pictures/shapes";
import { baseOf } from "./links";
import { type Settings, withReading } from "./settings";

const AS_STORED = { range: [], spacing: [] };
const hasGaps = (name = ""): boolean => isShape(name) || name === "torus" || name === "drawing";

export function withSuggestions(change: Partial<Settings>, before: Settings, isSolid: boolean): Partial<Settings> {
  const chosen: Partial<Settings> = {
    ...("word" in change && before.view !== "blend" && before.lesson !== "blend" && { sample: "word" }),
    ...("target-word" in change && { target: "word", onto: "picture" }),
    ...("bridge" in change && before.sample !== "dumbbell" && { target: "dumbbell" }),
    ...("angle" in change && before.lesson === "cheapest" && { rival: "turned" }),
    ...change,
  };
  const { mode, sample, target, onto, contrast, cut } = { ...before, ...chosen };
  const isEmptied = mode === "shape" || (mode === "mass" && contrast === Infinity);
  const isUnturned = before.turn.join() === baseOf(before).turn.join();
  const asMass = { mode: "mass", contrast: Infinity } as const;
  return {
    ...chosen,
    // What suited one file does not suit an example.
    ...(chosen.sample && withReading("sample", AS_STORED)),
    ...(chosen.target && withReading("target", AS_STORED)),
    // The outermost surface would hide the others.
    ...(chosen.show === "potential" && isSolid && cut === 0 && { cut: 0.5 }),
    ...(chosen.sample && isUnturned && { turn: baseOf({ sample, lesson: before.lesson }).turn }),
    // A photo has no shape, and a shape is lost in a ground that has mass.
    ...(chosen.mode === "shape" && isPhoto(sample) && { sample: "word" }),
    ...(hasGaps(chosen.target) && !isEmptied && (hasGaps(sample) ? { mode: "shape" } : asMass)),
    ...(hasGaps(chosen.sample) && !isEmptied && (onto === "picture" && isPhoto(target) ? asMass : { mode: "shape" })),
    ...(mode === "shape" && (chosen.mode ?? chosen.onto) && isPhoto(target) && { target: "ring" }),
    ...(mode === "shape" && isPhoto(chosen.sample) && (onto === "picture" ? asMass : { mode: "free" })),
    ...(mode === "shape" && isPhoto(chosen.target) && asMass),
  };
}
