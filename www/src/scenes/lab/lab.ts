import { proxy } from "comlink";

import type { Settings } from "../../app/settings";
import { showNotice } from "../../app/status";
import type { Store } from "../../app/store";
import { LIBRARY } from "../../protocol/constants";
import { isKind, SolverError } from "../../protocol/errors";
import type { DirichletReport, Iterate, Problem, Progress, Row } from "../../protocol/types";
import type { Solver } from "../../solver/client";
import { chart } from "../../ui/chart";
import { download, element, make, onClick, setList, setText } from "../../ui/dom";
import { duration, scientific } from "../../ui/format";
import { commandFor } from "./command";
import { LabPanes } from "./panes";

const GRIDS = { paper: LIBRARY.paper_grid, quick: 81 };

function problemOf(settings: Settings): Problem {
  const { given, exact, f, g, equation, degree, smoothness, method, adapt, tolerance, plain } = settings;
  const data = given === "exact" ? { exact } : { f, g };
  return { ...data, equation, degree, smoothness, method, adapt, ...(tolerance !== null && { tolerance }), plain };
}

function isAbout(row: Row, settings: Settings, { simplices }: DirichletReport): boolean {
  const { given, exact, equation, domain, degree, h } = settings;
  const hasMesh = row.h === null ? Math.abs(simplices / (row.simplices ?? 0) - 1) < 0.05 : row.h === h;
  const isPosed = given === "exact" && equation === "monge-ampere" && row.solution === exact.trim().toLowerCase();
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

/** The scene in which the Dirichlet problem is solved. */
export class Lab {
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #panes: LabPanes;

  constructor(store: Store, solver: Solver, redraw: () => void) {
    this.#store = store;
    this.#solver = solver;
    this.#panes = new LabPanes(store, solver, redraw);
    onClick("#save-vtu", () =>
      solver.ask(({ lab }) => lab.vtu()).then((file) => download(file, "brenier.vtu"), showNotice),
    );
  }

  async solve(): Promise<boolean> {
    const { settings } = this.#store;
    const [{ domain, h }, problem] = [settings, problemOf(settings)];
    const isFlat = LIBRARY.domains.some(({ name, dimension }) => name === domain && dimension === 2);
    const grid = settings.thorough || isFlat ? GRIDS.paper : GRIDS.quick;
    const command = commandFor(domain, h, problem);
    setText("#command", command);
    setText("#lab-status", "Solving…");
    let isSolving = true;
    const observe = ({ iteration, residual }: Progress): void => {
      if (isSolving) setText("#lab-status", `Step ${iteration}, residual ${scientific(residual)}…`);
    };
    try {
      const report = await this.#solver.ask(({ lab }) => lab.solve(domain, h, problem, grid, proxy(observe)));
      isSolving = false;
      if (report) await this.#show(report, settings, grid);
      return report !== undefined;
    } catch (error) {
      isSolving = false;
      setText("#lab-status", "Not solved. What is shown is the last result.");
      if (!isKind(error, "too-large", "died")) throw error;
      throw new SolverError(
        error.kind,
        `This will not fit in the browser (${error.message}). On the command line:\n${command}`,
      );
    }
  }

  draw(): Promise<void> {
    return this.#panes.draw();
  }

  async #show(report: DirichletReport, settings: Settings, grid: number): Promise<void> {
    const { converged, iterations, seconds, simplices, unknowns, dimension, estimated_error: estimate } = report;
    await this.#panes.load(dimension === 3, settings.given === "exact");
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
    const published = (await this.#solver.ask(({ lab }) => lab.publishedRows())).filter((row) =>
      isAbout(row, settings, report),
    );
    const theirs = published.map((row) => line(`Lai and Lee, Table ${row.table}`, row.l2, row.h1, null));
    element("#errors tbody", HTMLElement).replaceChildren(
      ...(report.l2 === undefined ? [] : [line(`Ours, on ${grid} points a side`, report.l2, report.h1, report.max)]),
      line("Estimated, without the exact u", estimate, null, null),
      ...theirs,
    );
  }
}
