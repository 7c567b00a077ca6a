/** The worker's side of the lab: it keeps the last Dirichlet solution. */

import { blob, type Cancellable } from "./studio";
import type { Answer, Dirichlet, DirichletReport, Progress, PublishedRow, Slice, Wasm } from "./types";

export class Laboratory {
  readonly #wasm: Wasm;
  readonly #cancellable: Cancellable;
  #answer: Answer | undefined;

  constructor(wasm: Wasm, cancellable: Cancellable) {
    this.#wasm = wasm;
    this.#cancellable = cancellable;
  }

  /** `undefined` if the solve was cancelled. Errors are measured on `grid` points a side. */
  solve(
    domain: string,
    h: number,
    problem: Dirichlet,
    grid: number,
    observe: (progress: Progress) => void = () => undefined,
  ): DirichletReport | undefined {
    const mesh = this.#wasm.Mesh.named(domain, h);
    try {
      const answer = this.#cancellable(observe, (goesOn) => mesh.solve(problem, goesOn));
      if (!answer) return undefined;
      this.#answer?.free();
      this.#answer = answer;
      return answer.report(grid) as DirichletReport;
    } finally {
      mesh.free();
    }
  }

  slice(height: number, size: number): Slice {
    return this.#solved().slice(height, size) as Slice;
  }

  vtu(): Blob {
    return blob(this.#solved().vtu());
  }

  publishedRows(): PublishedRow[] {
    return this.#wasm.publishedRows() as PublishedRow[];
  }

  #solved(): Answer {
    if (!this.#answer) throw new Error("There is no solution yet.");
    return this.#answer;
  }
}
