/** What else a picture can become, each as the settings that lead there. */

import { hasGaps, PICTURE_WORDS } from "../../../pictures/examples";
import { initialOf } from "../../../work/setting";
import type { Setup } from "../../../work/setup";
import { holdsPhoto } from "../../../work/slots";
import { KEYS, type Settings } from "../problem";

export interface Outlook {
  words: string;
  /** Without any, it leads to the picture's stipple. */
  change?: Partial<Settings>;
}

/** These go back to their defaults, so that a tap gives what its thumbnail shows. */
const RESET = [
  "time",
  "show",
  "rounds",
  "centre",
  "rival",
  "contrast",
  "empty-below",
  "solver",
  "blur",
  "cells",
  "relight",
] as const;

export function outlooksOf(setup: Setup<Settings>): Outlook[] {
  const { sample } = setup.settings;
  const usual = initialOf(KEYS);
  const reset = Object.fromEntries(RESET.map((name) => [name, usual[name]]));
  const leadingTo = (words: string, change: Partial<Settings>): Outlook => ({ words, change: { ...reset, ...change } });
  const isShape = hasGaps(sample);
  // A photo has no shape, so its tones are its mass.
  const ontoShape: Partial<Settings> = holdsPhoto(setup, "sample")
    ? { onto: "picture", mode: "mass", contrast: Infinity, heavy: "light", relight: false }
    : { onto: "picture", mode: "shape" };
  const photo = sample === "coffee" ? "chelsea" : "coffee";
  const shape = sample === "star" ? "ring" : "star";
  return [
    leadingTo("Disc", { onto: "disc", mode: isShape ? "shape" : "free" }),
    leadingTo("Ball", { onto: "ball", mode: "free", fill: "faces" }),
    leadingTo(photo === "coffee" ? "Cup" : PICTURE_WORDS[photo], {
      onto: "picture",
      target: photo,
      mode: "mass",
      ...(isShape && { contrast: Infinity, heavy: "light" }),
    }),
    leadingTo(PICTURE_WORDS[shape], { ...ontoShape, target: shape }),
    leadingTo("Word", { ...ontoShape, target: "word" }),
    { words: "Dots" },
  ];
}
