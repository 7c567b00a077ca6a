/** The pictures of a set-up: which is chosen, its recipe, and what can be done to it. */

import { isPhoto, isVolume } from "../pictures/examples";
import type { Framed, Origin, Recipe } from "../pictures/recipe";
import { type Segment, withSegment } from "../pictures/strokes";
import type { Reading } from "../protocol/types";
import { type Settings, written } from "./setting";
import { changed, type Holdings, type OwnFile, type Picture, type Setup, type Slot } from "./setup";

export const AS_STORED: Reading = { range: [], spacing: [] };
export const WHOLE: Framed = { crop: [0, 0, 1, 1], quarter_turns: 0 };

export function slotOf({ place }: Setup, name: string | undefined): Slot | undefined {
  return place.slots.find((slot) => slot.name === name);
}

export function chosenName({ settings }: Setup, slot: string): string {
  return written(settings[slot]);
}

export function pictureOf(setup: Setup, slot: string, name = chosenName(setup, slot)): Picture {
  return setup.pictures[slot]?.[name] ?? {};
}

/** Whether the slot has what it takes to choose this name. */
export function holds(setup: Setup, slot: string, name: string): boolean {
  const { file, drawing } = pictureOf(setup, slot, name);
  return name === "own" ? file !== undefined : name !== "drawing" || drawing !== undefined;
}

/** The slots that lack the file or the drawing that is chosen. */
export function lackingSlots(setup: Setup): Slot[] {
  return setup.place.slots.filter(({ name }) => !holds(setup, name, chosenName(setup, name)));
}

export function hasSlices(setup: Setup, slot: string): boolean {
  return pictureOf(setup, slot).file?.hasSlices ?? isVolume(chosenName(setup, slot));
}

export function holdsPhoto(setup: Setup, slot: string, name = chosenName(setup, slot)): boolean {
  return pictureOf(setup, slot, name).file?.isPhoto ?? isPhoto(name);
}

/** Leaves out all that is empty, so that equal works are equal values. */
function pruned<T extends object>(table: T): T {
  const isEmpty = (value: unknown): boolean => value === undefined || Object.keys(value as object).length === 0;
  return Object.fromEntries(Object.entries(table).filter(([, value]) => !isEmpty(value))) as T;
}

function withHoldings<S extends Settings>(setup: Setup<S>, slot: string, holdings: Holdings = {}): Setup<S> {
  return { ...setup, pictures: pruned({ ...setup.pictures, [slot]: pruned(holdings) }) };
}

/** Changes parts of a picture. One that is `undefined` goes. */
export function withPicture<S extends Settings>(
  setup: Setup<S>,
  slot: string,
  parts: Picture,
  name = chosenName(setup, slot),
): Setup<S> {
  const { reading = AS_STORED, framing = WHOLE, ...others } = { ...pictureOf(setup, slot, name), ...parts };
  const isAsStored = reading.range.length + reading.spacing.length === 0 || others.drawing !== undefined;
  const isWhole = JSON.stringify(framing) === JSON.stringify(WHOLE) || others.drawing !== undefined;
  const picture = pruned({
    ...others,
    reading: isAsStored ? undefined : reading,
    framing: isWhole ? undefined : framing,
  });
  return withHoldings(setup, slot, { ...setup.pictures[slot], [name]: picture });
}

/** Chooses a picture as the user would, with what the place suggests for it. */
export function chosen<S extends Settings>(setup: Setup<S>, change: Partial<S>, before = setup): Setup<S> {
  return changed(setup, { ...change, ...setup.place.suggest?.(change, setup) }, before);
}

/**
 * How the next file is to be read. A range belongs to its file, but one that a link gave while the slot had none
 * was meant for the file that follows.
 */
export function waitingReading(setup: Setup, slot: string): Reading | undefined {
  const own = pictureOf(setup, slot, "own");
  const { file, reading } = pictureOf(setup, slot);
  return (own.file ? undefined : own.reading) ?? (file ? undefined : reading);
}

/** The file replaces the slot's last one, with that one's paint, reading and crop. */
export function withFile(setup: Setup, slot: string, file: OwnFile, reading?: Reading): Setup {
  const handedOver = withPicture(setup, slot, { reading: undefined });
  return chosen(
    withPicture(handedOver, slot, { file, reading, framing: undefined, paint: undefined }, "own"),
    { [slot]: "own" },
    setup,
  );
}

/** Whether it is a flat file or a photo. */
export function canBeFramed(setup: Setup, slot: string): boolean {
  const { file } = pictureOf(setup, slot);
  return file ? !file.hasSlices : isPhoto(chosenName(setup, slot));
}

export function originOf(setup: Setup, slot: string): Origin {
  const { file, reading, framing } = pictureOf(setup, slot);
  const framed = framing && canBeFramed(setup, slot) && { framing };
  if (file) return { files: file.files, ...(reading && { reading }), ...framed };
  const example = chosenName(setup, slot);
  const wordKey = slotOf(setup, slot)?.isTarget ? "target-word" : "word";
  const detail = example === "word" ? setup.settings[wordKey] : example === "dumbbell" ? setup.settings.bridge : "";
  return { example, detail: written(detail), ...(reading && isPhoto(example) && { reading }), ...framed };
}

/** Paint is part of it only where it acts. */
export function recipeOf(setup: Setup, slot: string, isPainted = false): Recipe {
  const { drawing, paint } = pictureOf(setup, slot);
  return { ...(drawing ? { drawing } : originOf(setup, slot)), ...(isPainted && paint && { paint }) };
}

/** For a place that takes only shapes. A photo has none, so its tones stand in. */
export function shapeRecipeOf(setup: Setup, slot: string): Recipe {
  return holdsPhoto(setup, slot) ? { tonesOf: originOf(setup, slot) } : recipeOf(setup, slot);
}

export function painted<S extends Settings>(setup: Setup<S>, slot: string, segment: Segment): Setup<S> {
  return withPicture(setup, slot, { paint: withSegment(pictureOf(setup, slot).paint ?? [], segment) });
}

export function unpainted<S extends Settings>(setup: Setup<S>): Setup<S> {
  return setup.place.slots.reduce((own, { name }) => withPicture(own, name, { paint: undefined }), setup);
}

/** Starts a drawing on the shape that is chosen, or on an empty sheet. */
export function withNewDrawing<S extends Settings>(setup: Setup<S>, slot: string, isEmpty: boolean): Setup<S> {
  const origin = originOf(setup, slot);
  // A link then holds all of a drawing on an example.
  const on = "example" in origin ? { example: origin.example, detail: origin.detail } : origin;
  const drawing = { on: isEmpty || hasSlices(setup, slot) ? null : on, pen: [] };
  const next = withPicture(setup, slot, { drawing, paint: undefined }, "drawing");
  return changed(next, { [slot]: "drawing" } as Partial<S>, setup);
}

export function drawn<S extends Settings>(setup: Setup<S>, slot: string, segment: Segment): Setup<S> {
  const { drawing } = pictureOf(setup, slot);
  if (!drawing) return drawn(withNewDrawing(setup, slot, false), slot, segment);
  return withPicture(setup, slot, { drawing: { ...drawing, pen: withSegment(drawing.pen, segment) } });
}

/** Source and target change places, with all that each holds. */
export function swapped<S extends Settings>(setup: Setup<S>): Setup<S> {
  const { sample, target, word, "target-word": targetWord } = setup.settings;
  const next = withHoldings(withHoldings(setup, "sample", setup.pictures.target), "target", setup.pictures.sample);
  const change: Settings = { sample: target, target: sample, word: targetWord, "target-word": word };
  return changed(next, change as Partial<S>, setup);
}
