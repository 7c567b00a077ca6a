/** What else a choice in the controls or a dropped file brings with it, so that its result is worth seeing. */

import { hasGaps, isPhoto } from "../../pictures/examples";
import type { Setup } from "../../work/setup";
import { holdsPhoto, pictureOf } from "../../work/slots";
import { isInSpace, KEYS, type Settings } from "./problem";

const AS_MASS = { mode: "mass", contrast: Infinity } as const;

/** From the usual side one would look along the helix's axis. */
export function usualTurn(sample: string | undefined): number[] {
  return sample === "helix" ? [-70, 15] : KEYS.turn.initial;
}

/** A photo has no shape, so one that is chosen among shapes is carried whole. */
function forPhoto(chosen: Partial<Settings>, before: Setup<Settings>): Partial<Settings> {
  const { sample, target, onto } = { ...before.settings, ...chosen };
  // Without a ground, a logo of the user's own might have no mass at all.
  const beside = (other: string): Partial<Settings> =>
    other === "own" ? { mode: "mass", contrast: KEYS.contrast.initial } : AS_MASS;
  if (chosen.target && holdsPhoto(before, "target", target)) return beside(sample);
  if (!chosen.sample || !holdsPhoto(before, "sample", sample)) return {};
  return onto === "picture" ? beside(target) : { mode: "free" };
}

/** A thumbnail carries a photo onto a shape by its tones. A logo that takes the photo's place would lose its dark parts. */
function isLogoForShape(before: Setup<Settings>): boolean {
  const { mode, contrast, onto, target, relight } = before.settings;
  const { file } = pictureOf(before, "sample", "own");
  const isByTones = mode === "mass" && contrast === Infinity && !relight && onto === "picture" && hasGaps(target);
  return isByTones && file?.isPhoto === false && !file.hasSlices;
}

export function suggested(change: Partial<Settings>, before: Setup<Settings>): Partial<Settings> {
  const was = before.settings;
  const chosen: Partial<Settings> = {
    ...("word" in change && { sample: "word" }),
    ...("target-word" in change && { target: "word", onto: "picture" }),
    ...("bridge" in change && was.sample !== "dumbbell" && { target: "dumbbell" }),
    ...change,
  };
  const { mode, sample, target, onto, contrast, cut } = { ...was, ...chosen };
  const isEmptied = mode === "shape" || (mode === "mass" && contrast === Infinity);
  const isUnturned = was.turn.join() === usualTurn(was.sample).join();
  return {
    ...chosen,
    ...((chosen.cut ?? chosen["see-through"]) !== undefined && { fill: "stack" }),
    // The outermost surface would hide the others.
    ...(chosen.show === "potential" && isInSpace(before) && cut === 0 && { cut: 0.5 }),
    ...(chosen.sample && isUnturned && { turn: usualTurn(sample) }),
    // A shape is lost in a ground that has mass.
    ...(chosen.mode === "shape" && isPhoto(sample) && { sample: "word" }),
    ...(hasGaps(chosen.target) && !isEmptied && (hasGaps(sample) ? { mode: "shape" } : AS_MASS)),
    ...(hasGaps(chosen.sample) &&
      !isEmptied &&
      (onto === "picture" && holdsPhoto(before, "target", target) ? AS_MASS : { mode: "shape" })),
    ...(mode === "shape" && (chosen.mode ?? chosen.onto) && isPhoto(target) && { target: "ring" }),
    ...(chosen.sample === "own" && isLogoForShape(before) && { mode: "shape" }),
    ...(mode === "shape" && forPhoto(chosen, before)),
  };
}
