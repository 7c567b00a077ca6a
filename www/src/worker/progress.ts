import type { Progress, Warp } from "../protocol/types";

/** News that follow faster could not be told apart, and showing them would take a core from the solve. */
const INTERVAL_MS = 60;
/** A shorter solve is not kept waiting for a preview. */
const FIRST_MS = 150;

/** Gathers a solve's residuals and its newest coarse result, and passes them on at intervals. */
export class ProgressBatches {
  readonly residuals: number[] = [];
  readonly #deliver: (residuals: number[], coarse: Warp | undefined) => void;
  #coarse: Warp | undefined;
  #dueAt = performance.now() + FIRST_MS;

  constructor(deliver: (residuals: number[], coarse: Warp | undefined) => void) {
    this.#deliver = deliver;
  }

  readonly addStep = ({ residual }: Progress): void => {
    this.residuals.push(residual);
    this.#deliverIfDue();
  };

  readonly addCoarse = (coarse: Warp): void => {
    this.dropCoarse();
    this.#coarse = coarse;
    this.#deliverIfDue();
  };

  dropCoarse(): void {
    this.#coarse?.free();
    this.#coarse = undefined;
  }

  #deliverIfDue(): void {
    if (performance.now() < this.#dueAt) return;
    this.#deliver(this.residuals, this.#coarse);
    this.dropCoarse();
    this.#dueAt = performance.now() + INTERVAL_MS;
  }
}
