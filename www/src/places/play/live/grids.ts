/** The finest grid on which this machine keeps up with a moving picture, unless that misplaces too much mass. */

import type { Report } from "../../../protocol/types";
import { clamp } from "../../../ui/numbers";

/** It starts with the second. For the sake of the mass it goes up to the third. */
const CELLS = { flat: [64, 96, 128, 192], solid: [12, 16, 24] };
/** Solves that take longer than the first are too slow. Under the second, the next grid would not be. */
const SECONDS = { slow: 0.025, quick: 0.007 };
/** More than the first gets a finer grid. Under the second, a coarser one would not misplace that much. */
const MASS_ERRORS = { high: 0.015, low: 0.005 };
/** The solves whose median time counts. The first of them is a cold one. */
const SOLVES = 9;

type Solve = Pick<Report, "seconds" | "mass_error">;

export class Grids {
  readonly #cells: number[];
  #level = 1;
  /** A grid that has failed is not tried again, because each change of grid moves the picture a little. */
  #least = 0;
  #most: number;
  #solves: Solve[] = [];

  constructor(isSolid: boolean) {
    this.#cells = CELLS[isSolid ? "solid" : "flat"];
    this.#most = this.#cells.length - 1;
  }

  get cells(): number {
    return this.#cells[this.#level] ?? 0;
  }

  /** Learns from a solve with these cells. */
  record(solve: Solve): void {
    const solves = this.#solves;
    solves.push(solve);
    if (solve.mass_error > MASS_ERRORS.high && this.#level < 2) this.#least = this.#level + 1;
    else if (solves.length < SOLVES) return;
    const median = solves.map(({ seconds }) => seconds).sort((a, b) => a - b)[solves.length >> 1] ?? 0;
    if (median > SECONDS.slow) {
      const hasMargin = solves.every(({ mass_error }) => mass_error < MASS_ERRORS.low);
      this.#most = this.#level - Number(hasMargin);
    }
    this.#level = clamp(this.#level + Number(median < SECONDS.quick), this.#least, this.#most);
    this.#solves = [];
  }
}
