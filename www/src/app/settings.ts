/** Everything that a link holds. The names are the command line's flags where it has them. */

import { PHOTOS, PRIVATE } from "../pictures/names";
import { SHAPES } from "../pictures/shapes";
import { LIBRARY } from "../protocol/constants";
import type { Cost, Equation, Heavy, Method, Mode, Onto, Reading, Role, Volume } from "../protocol/types";
import { type Overlay, OVERLAYS } from "../render/overlays";
import { LESSON_NAMES, type LessonName, NUMBERED } from "./lessons";

interface Setting<T> {
  initial: T;
  /** The least and the most, for a number. */
  limits?: [number, number];
  /** `undefined` if the text is no value of this setting. */
  parse: (text: string) => T | undefined;
}

function oneOf<const T extends string>(initial: T, ...others: T[]): Setting<T> {
  return { initial, parse: (text) => [initial, ...others].find((option) => option === text) };
}

/** The names of one of the library's choices. The type checker sees to it that none is missing. */
function everyName<T extends string>(names: Record<T, true>): T[] {
  return Object.keys(names) as T[];
}

export const VOLUMES = everyName<Volume>({ balls: true, rings: true, helix: true, torus: true });

function parseNumber(text: string, least: number, most: number): number | undefined {
  const value = text.trim() === "" ? NaN : Number(text.replace("−", "-"));
  return value >= least && value <= most ? value : undefined;
}

function number(initial: number, least: number, most: number): Setting<number> {
  return { initial, limits: [least, most], parse: (text) => parseNumber(text, least, most) };
}

function whole(initial: number, least: number, most: number): Setting<number> {
  return {
    initial,
    limits: [least, most],
    parse: (text) => (/^\d+$/.test(text) ? parseNumber(text, least, most) : undefined),
  };
}

function optionalNumber(least: number, most: number): Setting<number | null> {
  return { initial: null, parse: (text) => (text === "" ? null : parseNumber(text, least, most)) };
}

/** A whole number, or `null` to leave it to the solver. */
function optionalCount(most: number): Setting<number | null> {
  return {
    initial: null,
    parse: (text) => (text === "" ? null : /^\d+$/.test(text) ? parseNumber(text, 1, most) : undefined),
  };
}

function numbers(initial: number[], longest: number, bound: number): Setting<number[]> {
  const parse = (text: string): number[] | undefined => {
    const values = text.split(",").map((part) => parseNumber(part, -bound, bound));
    const fits = values.length >= initial.length && values.length <= longest;
    return fits && values.every((value) => value !== undefined) ? values : undefined;
  };
  return { initial, parse };
}

function text(initial: string, longest = 4000): Setting<string> {
  return { initial, parse: (text) => (text.length <= longest ? text : undefined) };
}

const FLAGS: Partial<Record<string, boolean>> = { "": true, "1": true, true: true, "0": false, false: false };
const flag: Setting<boolean> = {
  initial: false,
  parse: (text) => (Object.hasOwn(FLAGS, text) ? FLAGS[text] : undefined),
};

function someOf<const T extends string>(...options: T[]): Setting<T[]> {
  const parse = (text: string): T[] | undefined => {
    const given = new Set(text.split(",").filter(Boolean));
    const known = options.filter((option) => given.has(option));
    return known.length === given.size ? known : undefined;
  };
  return { initial: [], parse };
}

/** A disc as x, y and radius, or nothing. */
const region: Setting<number[]> = {
  initial: [],
  parse: (text) => (text === "" ? [] : numbers([0, 0, 0], 3, 3).parse(text)),
};

const [{ settings, view, problem }, { limits }] = [LIBRARY.defaults, LIBRARY];

/** The limits are the slider's. */
const contrast: Setting<number> = {
  initial: settings.contrast,
  limits: limits.contrast,
  parse: (text) => (text === "inf" ? Infinity : parseNumber(text, limits.contrast[0], Infinity)),
};

/** As many numbers as at first. */
function list(initial: number[], bound: number, fits: (values: number[]) => boolean = () => true): Setting<number[]> {
  const parse = (text: string): number[] | undefined => {
    const values = numbers(initial, initial.length, bound).parse(text);
    return values && fits(values) ? values : undefined;
  };
  return { initial, parse };
}

const weights = list([1, 1, 1], 1e9, (values) => Math.min(...values) >= 0 && Math.max(...values) > 0);

/** Numbers between commas, or none. */
function optionalNumbers(fits: (values: number[]) => boolean): Setting<number[]> {
  const parse = (text: string): number[] | undefined => {
    const values = text.trim() === "" ? [] : numbers([], 3, Number.MAX_VALUE).parse(text);
    return values && (values.length === 0 || fits(values)) ? values : undefined;
  };
  return { initial: [], parse };
}

const range = optionalNumbers(([low = 0, high = low, ...more]) => low < high && more.length === 0);
const spacing = optionalNumbers((sides) => sides.length > 1 && Math.min(...sides) > 0);

const lesson: Setting<LessonName | "contents" | null> = {
  initial: null,
  parse: (text) =>
    text === ""
      ? null
      : /^\d+$/.test(text)
        ? NUMBERED[Number(text) - 1]
        : oneOf("contents", ...LESSON_NAMES).parse(text),
};

/** The number of each bakery's café, or 0. No café is served twice. */
const pairs = list([0, 0, 0, 0], 4, (cafes) =>
  cafes.every((cafe, index) => cafe === 0 || (Number.isInteger(cafe) && cafe > 0 && cafes.indexOf(cafe) === index)),
);

const SCHEMA = {
  view: oneOf("play", "lab", "blend"),
  lesson,
  embed: flag,
  present: flag,

  sample: oneOf("chelsea", ...PHOTOS, ...VOLUMES, ...SHAPES, ...PRIVATE),
  mode: oneOf(settings.mode, ...everyName<Mode>({ free: true, mass: true, shape: true })),
  onto: oneOf("disc", ...everyName<Onto>({ disc: true, square: true, ball: true, cube: true }), "picture"),
  target: oneOf("coffee", ...PHOTOS, ...VOLUMES, ...SHAPES, ...PRIVATE),
  word: text("Brenier", 40),
  "target-word": text("Monge", 40),
  range,
  spacing,
  "target-range": range,
  "target-spacing": spacing,
  centre: numbers([0, 0], 3, 1),
  rounds: optionalCount(1000),
  contrast,
  "empty-below": number(settings.empty_below, 0, 1),
  heavy: oneOf(settings.heavy, ...everyName<Heavy>({ light: true, dark: true })),
  solver: oneOf("auto", "spline", "sinkhorn"),
  blur: optionalNumber(1e-9, 1000),
  cells: optionalCount(4096),
  turn: numbers(view.turn, 2, 360),
  cut: number(view.cut, 0, 1),
  zoom: number(view.zoom, ...limits.zoom),
  "see-through": number(0.5, 0, 1),
  time: number(view.time, 0, 1),
  show: oneOf("picture", "mass", "flow", "area", "potential"),
  relight: { ...flag, initial: true },
  overlays: someOf(...(Object.keys(OVERLAYS) as Overlay[])),
  tool: oneOf("point", "mark", "paint", "draw", "erase"),
  region,
  rival: oneOf("none", "concentric", "knothe", "turned"),
  angle: number(15, -180, 180),

  first: oneOf("star", ...SHAPES, ...PRIVATE),
  second: oneOf("ring", ...SHAPES, ...PRIVATE),
  third: oneOf("two-discs", ...SHAPES, ...PRIVATE),
  weights,

  bakeries: list([-4, 2, -1, 0, -4, -4, -2, -4], 5),
  cafes: list([4, 3, 2, 1, -1, -2, 0, -3], 5),
  pairs,
  cost: oneOf("square", ...everyName<Cost>({ square: true, distance: true })),
  best: flag,
  supplies: list([2, 2, 2], 1e6),
  demands: list([2, 2, 2], 1e6),
  "bakery-prices": list([0, 0, 0], 100),
  "cafe-prices": list([0, 0, 0], 100),
  points: optionalCount(1e9),
  scalings: whole(0, 0, 100_000),
  "cell-weights": list([0, 0, 0, 0], 100),
  outlines: flag,
  shift: number(-1, -3, 3),
  bridge: number(0.15, 0, 1),
  peak: number(0.75, 0, 1),
  step: whole(0, 0, 40),

  domain: oneOf<string>("cube", ...LIBRARY.domains.map(({ name }) => name)),
  given: oneOf("exact", "data"),
  exact: text("u3ds3"),
  f: text("1"),
  g: text("0"),
  equation: oneOf(problem.equation, ...everyName<Equation>({ "monge-ampere": true, poisson: true })),
  degree: whole(problem.degree, ...limits.degree),
  smoothness: whole(problem.smoothness, ...limits.smoothness),
  h: number(0.5, 0.001, 1),
  method: oneOf(
    problem.method,
    ...everyName<Method>({ newton: true, anderson: true, iterative: true, averaged: true }),
  ),
  adapt: flag,
  tolerance: optionalNumber(1e-16, 1),
  plain: flag,
  estimated: flag,
  slice: number(0.5, 0, 1),
  surfaces: oneOf("levels", "solid"),
  thorough: flag,
};

export type Settings = { readonly [K in keyof typeof SCHEMA]: (typeof SCHEMA)[K]["initial"] };
export type SettingName = keyof Settings;

const NAMES = Object.keys(SCHEMA) as SettingName[];

export const DEFAULTS = Object.fromEntries(NAMES.map((name) => [name, SCHEMA[name].initial])) as Settings;

export function isSettingName(name: string): name is SettingName {
  return Object.hasOwn(SCHEMA, name);
}

export function limitsOf(name: SettingName): [number, number] | undefined {
  return SCHEMA[name].limits;
}

export function parseSetting(name: SettingName, text: string): Partial<Settings> | undefined {
  const value = SCHEMA[name].parse(text);
  return value === undefined ? undefined : { [name]: value };
}

export function formatSetting(settings: Settings, name: SettingName): string {
  return settings[name] === Infinity ? "inf" : String(settings[name] ?? "");
}

/** The change that has a role's files read in this way. */
export function withReading(role: Role, { range, spacing }: Reading): Partial<Settings> {
  return role === "sample" ? { range, spacing } : { "target-range": range, "target-spacing": spacing };
}

/** The settings that name a picture, and whose picture each is. */
export const PICKERS = {
  sample: "sample",
  target: "target",
  first: "sample",
  second: "sample",
  third: "sample",
} as const;
export const PICKER_NAMES = Object.keys(PICKERS) as (keyof typeof PICKERS)[];
