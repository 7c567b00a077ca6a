/** The keys by which links, files and controls hold what a slot's chosen picture has. */

import { isOwn, isVolume, PICTURE_NAMES } from "../pictures/examples";
import type { Framed, Origin } from "../pictures/recipe";
import { readLines, writeLines } from "../pictures/strokes";
import { SHAPE_KEYS } from "./keys";
import { numbers, type Setting, written } from "./setting";
import type { Picture, Rules, Slot } from "./setup";
import { AS_STORED, WHOLE } from "./slots";

export interface PictureKey {
  /** Ends the sentence "It takes …". */
  takes: string;
  write: (picture: Picture) => string;
  /** The parts that change. `undefined` if the text cannot be read. */
  read: (text: string, picture: Picture) => Picture | undefined;
}

function readingKey(part: "range" | "spacing", takes: string, fits: (values: number[]) => boolean): PictureKey {
  const { parse } = numbers([], Number.MAX_VALUE, takes, (values) => values.length === 0 || fits(values));
  return {
    takes,
    write: ({ reading }) => written(reading?.[part]),
    read: (text, { reading = AS_STORED }) => {
      const values = parse(text);
      return values && { reading: { ...reading, [part]: values } };
    },
  };
}

const CROP = numbers(
  [],
  1,
  "left, top, right and bottom, each from 0 to 1",
  ([left = 0, top = 0, right = 0, bottom = 0, ...more]) =>
    Math.min(left, top) >= 0 && left < right && top < bottom && more.length === 0,
);

const DETAILS: Partial<Record<string, Setting<unknown>>> = { word: SHAPE_KEYS.word, dumbbell: SHAPE_KEYS.bridge };

/** `nothing`, or an example such as `ring` or `word:Monge`. */
function readSheet(text: string): Origin | null | undefined {
  const [name, ...rest] = text.split(":");
  const example = PICTURE_NAMES.find((own) => own === name && !isOwn(own) && !isVolume(own));
  if (!example) return text === "nothing" ? null : undefined;
  const detail = DETAILS[example] ? DETAILS[example].parse(rest.join(":")) : "";
  return detail === undefined ? undefined : { example, detail: written(detail) };
}

function writeSheet({ drawing }: Picture): string {
  if (!drawing) return "";
  if (!drawing.on || "files" in drawing.on) return "nothing";
  const { example, detail } = drawing.on;
  return DETAILS[example] ? `${example}:${detail}` : example;
}

export const PICTURE_KEYS = {
  range: readingKey(
    "range",
    "two numbers, the lower one first, such as 0,4095",
    ([low = 0, high = low, ...more]) => low < high && more.length === 0,
  ),
  spacing: readingKey(
    "spacing",
    "a pixel's two sides or a voxel's three, all positive, such as 1,1,2.5",
    (sides) => [2, 3].includes(sides.length) && Math.min(...sides) > 0,
  ),
  crop: {
    takes: CROP.takes,
    write: ({ framing }) => (framing && written(framing.crop) !== written(WHOLE.crop) ? written(framing.crop) : ""),
    read: (text, { framing = WHOLE }) => {
      const crop = CROP.parse(text) as Framed["crop"] | undefined;
      return crop && { framing: { ...framing, crop } };
    },
  },
  rotate: {
    takes: "0, 90, 180 or 270",
    write: ({ framing }) => (framing?.quarter_turns ? String(90 * framing.quarter_turns) : ""),
    read: (text, { framing = WHOLE }) => {
      const turns = ["0", "90", "180", "270"].indexOf(text);
      return turns < 0 ? undefined : { framing: { ...framing, quarter_turns: turns } };
    },
  },
  "drawn-on": {
    takes: "a flat example, or nothing",
    write: writeSheet,
    read: (text, { drawing }) => {
      const on = readSheet(text);
      return on === undefined ? undefined : { drawing: { on, pen: drawing?.pen ?? [] } };
    },
  },
  pen: {
    takes: "strokes",
    write: ({ drawing }) => writeLines(drawing?.pen ?? []),
    read: (text, { drawing }) => {
      const pen = readLines(text);
      return pen && { drawing: { on: drawing?.on ?? null, pen } };
    },
  },
  paint: {
    takes: "strokes",
    write: ({ paint }) => writeLines(paint ?? []),
    read: (text) => {
      const paint = readLines(text);
      return paint && { paint };
    },
  },
} satisfies Record<string, PictureKey>;

export type Part = keyof typeof PICTURE_KEYS;

export interface SlotKey extends PictureKey {
  /** Such as `range` for the source, and `target-range` for the target. */
  name: string;
  part: Part;
  slot: Slot;
}

const slotKeys = new WeakMap<Rules, readonly SlotKey[]>();

/** They are made once, because the controls ask for them in each frame of a motion. */
export function slotKeysOf(place: Rules): readonly SlotKey[] {
  const keys = slotKeys.get(place) ?? madeFor(place.slots);
  slotKeys.set(place, keys);
  return keys;
}

export function slotKeyNamed(place: Rules, name: string): SlotKey | undefined {
  return slotKeysOf(place).find((key) => key.name === name);
}

function madeFor(slots: readonly Slot[]): SlotKey[] {
  return slots.flatMap((slot) =>
    (Object.keys(PICTURE_KEYS) as Part[])
      .filter((part) => part !== "paint" || slot.takesPaint)
      .map((part) => ({
        ...PICTURE_KEYS[part],
        name: slot.name === "sample" ? part : `${slot.name}-${part}`,
        part,
        slot,
      })),
  );
}
