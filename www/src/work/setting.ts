/** The kinds of setting. Each reads its value from the text of a link or a control, and says what it takes. */

export interface Setting<T> {
  initial: T;
  /** Ends the sentence "It takes …". */
  takes: string;
  /** The least and the most, for a number. */
  limits?: [number, number];
  /** `undefined` if the text is no value of this setting. */
  parse: (text: string) => T | undefined;
}

export type Settings = Readonly<Record<string, unknown>>;
export type Keys<S> = { readonly [Name in keyof S]: Setting<S[Name]> };
/** The settings that some keys describe. */
export type Values<K extends Keys<Settings>> = { readonly [Name in keyof K]: K[Name]["initial"] };

export function written(value: unknown): string {
  return value === Infinity ? "inf" : String((value as string | number | boolean | number[] | null) ?? "");
}

export function initialOf<S>(keys: Keys<S>): S {
  return Object.fromEntries(Object.entries<Setting<unknown>>(keys).map(([name, own]) => [name, own.initial])) as S;
}

/** Safe for any name that a link or a file may give. */
export function entryOf<T>(table: Readonly<Partial<Record<string, T>>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function oneOf<const T extends string>(initial: T, ...others: T[]): Setting<T> {
  const options = [...new Set([initial, ...others])];
  return { initial, takes: `one of ${options.join(", ")}`, parse: (text) => options.find((own) => own === text) };
}

/** The names of one of the library's choices. The type checker sees to it that none is missing. */
export function everyName<T extends string>(names: Record<T, true>): T[] {
  return Object.keys(names) as T[];
}

export function someOf<const T extends string>(...options: T[]): Setting<T[]> {
  const parse = (text: string): T[] | undefined => {
    const given = new Set(text.split(",").filter(Boolean));
    const known = options.filter((option) => given.has(option));
    return known.length === given.size ? known : undefined;
  };
  return { initial: [], takes: `some of ${options.join(", ")}`, parse };
}

export function flag(initial = false): Setting<boolean> {
  const meanings = { "": true, "1": true, true: true, "0": false, false: false };
  return { initial, takes: "1 or 0", parse: (text) => entryOf(meanings, text) };
}

export function text(initial: string, longest = 4000): Setting<string> {
  const parse = (given: string): string | undefined =>
    given.length <= longest && given.isWellFormed() ? given : undefined;
  return { initial, takes: `up to ${longest} characters`, parse };
}

/** As people type them: 0.25, 0,25, 1/4 or 2.5e-1. */
export function parseNumber(given: string, least: number, most: number): number | undefined {
  const parts = given.replaceAll("−", "-").split("/");
  const [over = NaN, under = 1] = parts.map((part) => (part.trim() === "" ? NaN : Number(part.replace(",", "."))));
  const value = parts.length > 2 ? NaN : over / under + 0;
  return value >= least && value <= most ? value : undefined;
}

export function number(initial: number, least: number, most: number): Setting<number> {
  const takes = `a number from ${least} to ${most}`;
  return { initial, takes, limits: [least, most], parse: (given) => parseNumber(given, least, most) };
}

export function whole(initial: number, least: number, most: number): Setting<number> {
  return {
    initial,
    takes: `a whole number from ${least} to ${most}`,
    limits: [least, most],
    parse: (given) => (/^\s*\d+\s*$/.test(given) ? parseNumber(given, least, most) : undefined),
  };
}

/** The same, or `null` for an empty text, which it starts as. */
export function optional<T>({ takes, parse }: Setting<T>): Setting<T | null> {
  return {
    initial: null,
    takes: `${takes}, or nothing`,
    parse: (given) => (given.trim() === "" ? null : parse(given)),
  };
}

/** Numbers between commas, each at most `bound` from 0. */
export function numbers(
  initial: number[],
  bound: number,
  takes = `${initial.length} numbers from −${bound} to ${bound}, with commas between them`,
  fits = (values: number[]): boolean => values.length === initial.length,
): Setting<number[]> {
  const parse = (given: string): number[] | undefined => {
    const values = given.trim() === "" ? [] : given.split(",").map((part) => parseNumber(part, -bound, bound));
    return values.every((value) => value !== undefined) && fits(values) ? values : undefined;
  };
  return { initial, takes, parse };
}
