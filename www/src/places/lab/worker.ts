import type { Answer, DirichletReport, Pieces, Problem, Progress, Row, Slice } from "../../protocol/types";
import { blob, present, withFreed } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";

/** Keeps the last solution of a Dirichlet problem. */
export default class DirichletWorker {
  readonly #shop: Workshop;
  #answer: Answer | undefined;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** `undefined` if the solve was cancelled. Errors are measured on `grid` points a side. */
  solve(
    domain: string,
    h: number,
    problem: Problem,
    grid: number,
    observe?: (progress: Progress) => void,
  ): DirichletReport | undefined {
    const answer = withFreed(this.#shop.library.Mesh.named(domain, h), (mesh) =>
      this.#shop.cancellable((goesOn) => mesh.solve(problem, goesOn), observe),
    );
    if (!answer) return undefined;
    this.#answer?.free();
    this.#answer = answer;
    return answer.report(grid);
  }

  slice(height: number, size: number): Slice {
    return present(this.#answer).slice(height, size);
  }

  pieces(): Pieces | undefined {
    return present(this.#answer).pieces();
  }

  vtu(): Blob {
    return blob(present(this.#answer).vtu());
  }

  publishedRows(): Row[] {
    return this.#shop.library.publishedRows();
  }
}
