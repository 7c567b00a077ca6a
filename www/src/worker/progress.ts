import type { Progress, Warp } from "../protocol/types";

/** News that follow faster could not be told apart, and showing them would take a core from the solve. */
const INTERVAL_MS = 60;

/** Gathers a solve's residuals and its newest coarse result, and passes them on at intervals. */
export class ProgressBatches {
  readonly residuals: number[] = [];
  readonly #deliver: (residuals: number[], coarse: Warp | undefined) => void;
  #coarse: Warp | undefined;
  #deliveredAt = performance.now();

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
    if (performance.now() - this.#deliveredAt < INTERVAL_MS) return;
    this.#deliver(this.residuals, this.#coarse);
    this.dropCoarse();
    this.#deliveredAt = performance.now();
  }
}
