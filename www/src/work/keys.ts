/** Keys that several places have. The names are the command line's flags where it has them. */

import { isVolume, PICTURE_NAMES, type PictureName } from "../pictures/examples";
import { LIBRARY } from "../protocol/constants";
import type { Heavy, Mode } from "../protocol/types";
import { everyName, number, numbers, oneOf, parseNumber, type Setting, text } from "./setting";

const { settings, view } = LIBRARY.defaults;
const { limits } = LIBRARY;

/** Chooses the picture of the slot that has the same name. */
export function picture(initial: PictureName): Setting<PictureName> {
  return oneOf(initial, ...PICTURE_NAMES);
}

export function flatPicture(initial: PictureName): Setting<PictureName> {
  return oneOf(initial, ...PICTURE_NAMES.filter((name) => !isVolume(name)));
}

/** What the word and the dumbbell are made from. Every place with pictures has these. */
export const SHAPE_KEYS = {
  word: text("Brenier", 40),
  "target-word": text("Monge", 40),
  bridge: number(0.15, 0, 1),
};

const contrast: Setting<number> = {
  initial: settings.contrast,
  takes: `a number of at least ${limits.contrast[0]}, or inf`,
  // These are the slider's.
  limits: limits.contrast,
  parse: (given) => (given === "inf" ? Infinity : parseNumber(given, limits.contrast[0], Infinity)),
};

/** How a picture becomes mass. */
export const WEIGHING_KEYS = {
  mode: oneOf(settings.mode, ...everyName<Mode>({ free: true, mass: true, shape: true })),
  contrast,
  "empty-below": number(settings.empty_below, 0, 1),
  heavy: oneOf(settings.heavy, ...everyName<Heavy>({ light: true, dark: true })),
};

export const turn = numbers(view.turn, 360);
export const zoom = number(view.zoom, ...limits.zoom);
export const time = number(view.time, 0, 1);
