/** The worker's side of the lab and of lesson 7. */

import type { Answer, DirichletReport, Pieces, Problem, Progress, Row, Slice } from "../protocol/types";
import { blob, type Cancellable, type Library, withFreed } from "./library";

/** Keeps the last solution of one scene, which no other can then replace. */
export class DirichletWorker {
  readonly #library: Library;
  readonly #cancellable: Cancellable;
  #answer: Answer | undefined;

  constructor(library: Library, cancellable: Cancellable) {
    this.#library = library;
    this.#cancellable = cancellable;
  }

  /** `undefined` if the solve was cancelled. Errors are measured on `grid` points a side. */
  solve(
    domain: string,
    h: number,
    problem: Problem,
    grid: number,
    observe: (progress: Progress) => void = () => undefined,
  ): DirichletReport | undefined {
    const answer = withFreed(this.#library.Mesh.named(domain, h), (mesh) =>
      this.#cancellable(observe, (goesOn) => mesh.solve(problem, goesOn)),
    );
    if (!answer) return undefined;
    this.#answer?.free();
    this.#answer = answer;
    return answer.report(grid);
  }

  slice(height: number, size: number): Slice {
    return this.#solved().slice(height, size);
  }

  pieces(): Pieces | undefined {
    return this.#solved().pieces();
  }

  vtu(): Blob {
    return blob(this.#solved().vtu());
  }

  publishedRows(): Row[] {
    return this.#library.publishedRows();
  }

  #solved(): Answer {
    if (!this.#answer) throw new Error("There is no solution yet.");
    return this.#answer;
  }
}
