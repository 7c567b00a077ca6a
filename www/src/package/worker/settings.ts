/** A call has one object of options, which the library takes in several. */

import { SolverError } from "../../protocol/errors";
import type { Weighing } from "../../protocol/types";
import type { Sized } from "../settings";

export const WEIGHING = ["contrast", "heavy", "empty_below", "is_shape"] as const satisfies (keyof Weighing)[];

export function keysOf<T extends object>(defaults: T): (keyof T & string)[] {
  return Object.keys(defaults) as (keyof T & string)[];
}

export function refusal(setting: string, problem: string): SolverError {
  return new SolverError("setting", `${setting}: ${problem}`, problem, setting);
}

/** One part for each list of keys. A key that is in none is most likely misspelt, and is refused. */
export function split<T extends object, const Lists extends (readonly (keyof T & string)[])[]>(
  options: T,
  ...lists: Lists
): { [Index in keyof Lists]: Pick<T, Lists[Index][number]> } {
  const known: string[] = lists.flat();
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray === "range" || stray === "spacing")
    throw refusal(stray, `it belongs to an input, as in {values, shape, ${stray}}`);
  if (stray !== undefined)
    throw refusal(
      stray,
      `there is no such setting. ${known.length ? `The settings are ${known.join(", ")}` : "This call has none"}.`,
    );
  const part = (keys: readonly string[]): object =>
    Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key)));
  return lists.map(part) as never;
}

/** The bindings would turn any value into some number. */
export function checkNumbers(settings: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(settings))
    if (value !== undefined && !Number.isFinite(value)) throw refusal(name, "it must be a finite number");
}

/** They would also round a count, and wrap it round. */
export function checkCounts(settings: Record<string, number | undefined>, least = 1, most = 2 ** 31): void {
  for (const [name, value] of Object.entries(settings))
    if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most))
      throw refusal(name, `it must be a whole number from ${least}${most < 2 ** 31 ? ` to ${most}` : " up"}`);
}

/** Of a view that may have these other keys. */
export function sizeOf(view: Sized, ...others: string[]): number | undefined {
  split(view as Record<string, unknown>, ["size", ...others]);
  checkCounts({ size: view.size });
  return view.size;
}
