/** All that a picture is made from, as plain data. Equal recipes give equal pictures. */

import type { Framing, Reading } from "../protocol/types";
import type { Line } from "./strokes";

/** A file of the user's, whose bytes are in the `FileStore`. */
export interface FileName {
  readonly digest: string;
  readonly name: string;
}

/** The part of a flat picture that is used, and which way up. */
export type Framed = Readonly<Required<Framing>>;

/** `detail` is the word, or the width of the dumbbell's bridge. Several files are the slices of a volume. */
export type Origin = ({ example: string; detail: string } | { files: readonly FileName[] }) & {
  reading?: Reading;
  framing?: Framed;
  /** The longer side that is needed of a large photo, if the usual working copy will not do. */
  side?: number;
};

export interface Drawing {
  /** The picture whose shape it started from, unless the sheet was empty. */
  readonly on: Origin | null;
  readonly pen: readonly Line[];
}

/** `tonesOf` makes a shape of a photo, which is the denser the brighter the photo is. */
export type Recipe = (Origin | { drawing: Drawing } | { tonesOf: Origin }) & { paint?: readonly Line[] };

/** The recipe less its paint, as text. */
export function contentOf(recipe: Recipe): string {
  return JSON.stringify({ ...recipe, paint: undefined });
}

/** What to call some files on screen. */
export function nameOfFiles(files: readonly { name: string }[]): string {
  return files.length === 1 ? (files[0]?.name ?? "") : `${files.length} slices`;
}
