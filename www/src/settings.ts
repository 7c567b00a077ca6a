/** Everything that a link holds. The names are the command line's flags where it has them. */

interface Setting<T> {
  initial: T;
  /** `undefined` if the text is no value of this setting. */
  parse: (text: string) => T | undefined;
}

function oneOf<const T extends string>(initial: T, ...others: T[]): Setting<T> {
  return { initial, parse: (text) => [initial, ...others].find((option) => option === text) };
}

function parseNumber(text: string, least: number, most: number): number | undefined {
  const value = text.trim() === "" ? NaN : Number(text.replace("−", "-"));
  return value >= least && value <= most ? value : undefined;
}

function number(initial: number, least: number, most: number): Setting<number> {
  return { initial, parse: (text) => parseNumber(text, least, most) };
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

const SCHEMA = {
  sample: oneOf("chelsea", "coffee", "rocket", "balls", "rings", "helix", "own"),
  mode: oneOf("free", "mass"),
  onto: oneOf("disc", "square", "ball", "cube", "picture"),
  target: oneOf("coffee", "chelsea", "rocket", "own"),
  centre: numbers([0, 0], 3, 1),
  rounds: optionalCount(1000),
  contrast: number(10, 1, 100),
  heavy: oneOf("light", "dark"),
  cells: optionalCount(4096),
  turn: numbers([-25, 18], 2, 360),
  cut: number(0, 0, 1),
};

export type Settings = { readonly [K in keyof typeof SCHEMA]: (typeof SCHEMA)[K]["initial"] };
export type SettingName = keyof Settings;

const NAMES = Object.keys(SCHEMA) as SettingName[];

export const DEFAULTS = Object.fromEntries(NAMES.map((name) => [name, SCHEMA[name].initial])) as Settings;

export function isSettingName(name: string): name is SettingName {
  return Object.hasOwn(SCHEMA, name);
}

export function parseSetting(name: SettingName, text: string): Partial<Settings> | undefined {
  const value = SCHEMA[name].parse(text);
  return value === undefined ? undefined : { [name]: value };
}

export function formatSetting(settings: Settings, name: SettingName): string {
  return String(settings[name] ?? "");
}

/** What a link says, and the parts of it that could not be read. */
export function fromHash(hash: string): { given: Partial<Settings>; unread: string[] } {
  const given: Partial<Settings> = {};
  const unread: string[] = [];
  for (const [name, text] of new URLSearchParams(hash.replace(/^#/, ""))) {
    const parsed = isSettingName(name) ? parseSetting(name, text) : undefined;
    if (parsed) Object.assign(given, parsed);
    else unread.push(text ? `${name}=${text}` : name);
  }
  return { given, unread };
}

export function toHash(settings: Settings): string {
  const changed = NAMES.filter((name) => formatSetting(settings, name) !== formatSetting(DEFAULTS, name));
  const encoded = (name: SettingName): string =>
    encodeURIComponent(formatSetting(settings, name)).replaceAll("%2C", ",");
  return `#${changed.map((name) => `${name}=${encoded(name)}`).join("&")}`;
}
