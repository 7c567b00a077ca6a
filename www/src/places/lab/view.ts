import { proxy } from "comlink";

import { isKind, SolverError } from "../../protocol/errors";
import type { DirichletReport, Iterate, Progress, Row } from "../../protocol/types";
import type { Saved, Tools, View } from "../../shell/place";
import type { AskPart } from "../../solver/client";
import { chart } from "../../ui/chart";
import { element, make, setList, setText } from "../../ui/dom";
import { duration, scientific } from "../../ui/format";
import { commandFor } from "./command";
import { LabPanes } from "./panes";
import type { Problem, Settings } from "./problem";
import type DirichletWorker from "./worker";

function isAbout(row: Row, { domain, h, dirichlet }: Problem, { simplices }: DirichletReport): boolean {
  const { exact, equation, degree } = dirichlet;
  const hasMesh = row.h === null ? Math.abs(simplices / (row.simplices ?? 0) - 1) < 0.05 : row.h === h;
  const isPosed = equation === "monge-ampere" && row.solution === exact?.trim().toLowerCase();
  return row.by === "paper" && isPosed && row.domain === domain && row.degree === degree && hasMesh;
}

function historyCharts(history: Iterate[]): HTMLElement[] {
  const series = (names: Partial<Record<keyof Iterate, string>>): Parameters<typeof chart>[1] =>
    Object.entries(names)
      .map(([field, name]) => ({ name, values: history.map((iterate) => iterate[field as keyof Iterate]) }))
      .filter(({ values }) => values.some((value) => value !== null));
  return [
    chart(
      "Residual and error",
      series({ residual: "largest residual", running_mean: "its running mean", l2: "l2 error" }),
    ),
    chart("Contraction", series({ contraction: "observed", rho: "the paper's bound ρ" })),
    chart("Curvature", series({ laplacian: "largest Δu", smallest_eigenvalue: "least eigenvalue" }), {
      isLogarithmic: false,
    }),
  ];
}

/** The view in which the Dirichlet problem is solved. */
export class Lab implements View<Problem> {
  readonly #ask: AskPart<DirichletWorker>;
  readonly #panes: LabPanes;
  #hasResult = false;

  constructor({ store, solver, redraw }: Tools<Settings>) {
    this.#ask = solver.part<DirichletWorker>("places/lab");
    this.#panes = new LabPanes(store, this.#ask, redraw);
  }

  async solve(problem: Problem): Promise<boolean> {
    const { domain, h, dirichlet, grid } = problem;
    const command = commandFor(domain, h, dirichlet);
    setText("#command", command);
    setText("#lab-status", "Solving…");
    // News from the worker can arrive after its result.
    let isSolving = true;
    const observe = ({ iteration, residual }: Progress): void => {
      if (isSolving) setText("#lab-status", `Step ${iteration}, residual ${scientific(residual)}…`);
    };
    const explain = (error: unknown): never => {
      if (!isKind(error, "too-large", "died")) throw error;
      const advice = `This will not fit in the browser (${error.message}). On the command line:\n${command}`;
      throw new SolverError(error.kind, advice);
    };
    const report = await this.#ask((lab) => lab.solve(domain, h, dirichlet, grid, proxy(observe)))
      .catch(explain)
      .finally(() => (isSolving = false));
    if (report) await this.#show(report, problem);
    return report !== undefined;
  }

  draw(): Promise<void> {
    return this.#panes.draw();
  }

  finish(isSolved: boolean): void {
    if (isSolved) return;
    setText("#lab-status", this.#hasResult ? "Not solved. What is shown is the last result." : "Not solved.");
    setList("#lab-notes", []);
  }

  save(kind: string): Promise<Saved> | undefined {
    return kind === "vtu" ? this.#ask((lab) => lab.vtu()).then((file) => [file, "brenier.vtu"]) : undefined;
  }

  async #show(report: DirichletReport, problem: Problem): Promise<void> {
    const { converged, iterations, seconds, simplices, unknowns, dimension, estimated_error: estimate } = report;
    await this.#panes.load(dimension === 3, problem.dirichlet.exact !== undefined);
    this.#hasResult = true;
    window.brenier.report = report;
    setText(
      "#lab-status",
      `${converged ? "Converged" : "Did not converge"} in ${iterations} steps and ${duration(seconds)}, with ${simplices} ${dimension === 2 ? "triangles" : "tetrahedra"} and ${unknowns} unknowns. Estimated error: ${estimate?.toExponential(1) ?? "unknown"}.`,
    );
    setList("#lab-notes", report.notes);
    for (const selector of ["#slice-field", "#thorough-field"]) element(selector, HTMLElement).hidden = dimension === 2;
    element("#history", HTMLElement).replaceChildren(...historyCharts(report.history));

    const line = (name: string, ...errors: (number | null | undefined)[]): HTMLElement =>
      make("tr", {}, make("th", { scope: "row" }, name), ...errors.map((error) => make("td", {}, scientific(error))));
    const published = (await this.#ask((lab) => lab.publishedRows())).filter((row) => isAbout(row, problem, report));
    const theirs = published.map((row) => line(`Lai and Lee, Table ${row.table}`, row.l2, row.h1, null));
    element("#errors tbody", HTMLElement).replaceChildren(
      ...(report.l2 === undefined
        ? []
        : [line(`Ours, on ${problem.grid} points a side`, report.l2, report.h1, report.max)]),
      line("Estimated, without the exact u", estimate, null, null),
      ...theirs,
    );
  }
}
