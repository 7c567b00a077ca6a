/** What a job is given, and what it leaves: a result that goes back at once, and what can be asked of it later. */

import type { Progress } from "../../protocol/types";
import { type Library, withFreed } from "../../worker/library";
import type { FlowStep } from "../data";
import { type Given, valueCount } from "./arrays";

export interface Bench {
  library: Library;
  goesOn: (progress: Progress) => boolean;
  /** Missing if nobody listens. */
  tellStep: ((step: FlowStep) => void) | undefined;
}

/** A result that stays in the library's memory. */
export interface Kept<Queries = object> {
  queries: Queries;
  /** A generous estimate. */
  bytes: number;
  free: () => void;
}

export interface Done<Result = unknown, Queries = object> {
  result: Result;
  kept?: Kept<Queries>;
}

export const BYTES = { pixel: 12, cell: 100, unknown: 1000 };

export const bytesOfCells = (counts: number[]): number =>
  counts.reduce((product, count) => product * count, BYTES.cell);

/** Frees the object if `describe` fails. */
export function keeping<Result, Queries>(
  object: { free: () => void },
  inputs: Given[],
  describe: () => { result: Result; queries: Queries; bytes: number },
): Done<Result, Queries> {
  try {
    const { result, queries, bytes } = describe();
    const ofInputs = inputs.reduce((sum, input) => sum + BYTES.pixel * valueCount(input), 0);
    return { result, kept: { queries, bytes: bytes + ofInputs, free: () => object.free() } };
  } catch (error) {
    return withFreed(object, () => {
      throw error;
    });
  }
}
