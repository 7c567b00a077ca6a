/** The names by which pictures are chosen, and their words on screen. */

import type { Volume } from "../protocol/types";

const PHOTO_WORDS = { chelsea: "Cat", coffee: "Coffee", rocket: "Rocket" };
const VOLUME_WORDS: Record<Volume, string> = {
  balls: "Balls (3D)",
  rings: "Rings (3D)",
  helix: "Helix (3D)",
  torus: "Torus (3D)",
};
const SHAPE_WORDS = {
  word: "Word",
  ring: "Ring",
  "two-discs": "Two discs",
  dumbbell: "Dumbbell",
  star: "Star",
  disc: "Disc",
  gaussian: "Gaussian",
  "tilted-gaussian": "Tilted Gaussian",
};
const OWN_WORDS = { own: "Your picture", drawing: "Your drawing" };

export const PICTURE_WORDS = { ...PHOTO_WORDS, ...OWN_WORDS, ...SHAPE_WORDS, ...VOLUME_WORDS };

export type PictureName = keyof typeof PICTURE_WORDS;
export type Photo = keyof typeof PHOTO_WORDS;
export type Shape = keyof typeof SHAPE_WORDS;

export const PICTURE_NAMES = Object.keys(PICTURE_WORDS) as PictureName[];

export function isPhoto(name = ""): name is Photo {
  return Object.hasOwn(PHOTO_WORDS, name);
}

export function isShape(name = ""): name is Shape {
  return Object.hasOwn(SHAPE_WORDS, name);
}

export function isVolume(name = ""): name is Volume {
  return Object.hasOwn(VOLUME_WORDS, name);
}

/** Whether it is the user's file or drawing, and no example. */
export function isOwn(name = ""): name is keyof typeof OWN_WORDS {
  return Object.hasOwn(OWN_WORDS, name);
}

/** Whether an example is a shape, flat or not, with nothing around it. */
export function hasGaps(name = ""): boolean {
  return isShape(name) || name === "torus" || name === "drawing";
}
