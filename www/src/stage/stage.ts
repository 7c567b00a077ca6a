import { proxy } from "comlink";

import { halfSides, type Item, Shelf } from "../pictures/shelf";
import type { Scene } from "../runner";
import type { Solver } from "../solver/client";
import type { Problem, Report, Role, Stroke, Summary } from "../solver/types";
import { showError } from "../status";
import type { Store } from "../store";
import { Panes } from "./panes";
import { Shown } from "./shown";

export interface Listener {
  progress: (residuals: number[]) => void;
  report: (report: Report) => void;
}

/** The scene in which a picture is carried. */
export class Stage implements Scene {
  /** Of the result on show. */
  summary: Summary | undefined;
  report: Report | undefined;
  shown: Shown | undefined;
  readonly listeners: Partial<Listener>[] = [];
  readonly panes: Panes;
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #shelf: Shelf;
  #strokes: Item["strokes"] = [];
  readonly #files = new Map<Role, File[]>();
  /** Counts changes of the pictures' content. */
  #edition = 0;

  constructor(store: Store, solver: Solver) {
    this.#store = store;
    this.#solver = solver;
    this.#shelf = new Shelf(solver);
    this.panes = new Panes(store, solver);
  }

  get hasFilesWaiting(): boolean {
    return this.#files.size > 0;
  }

  open(role: Role, files: File[]): void {
    this.#files.set(role, files);
  }

  paint(stroke: Stroke | "clear"): void {
    this.#strokes.push(stroke);
    this.#edition += 1;
  }

  key(): string {
    return JSON.stringify([this.#problem(), this.#edition, this.hasFilesWaiting]);
  }

  async prepare(): Promise<void> {
    for (const [role, files] of [...this.#files]) {
      const item = await this.#shelf.put(`${role} own`, files).catch(showError);
      if (this.#files.get(role) === files) this.#files.delete(role);
      if (!item) continue;
      const name = files.length === 1 ? (files[0]?.name ?? "") : `${files.length} slices`;
      this.#store.own[role] = { name, hasSlices: item.shape[2] !== 1 };
      this.#edition += 1;
      this.#strokes = [];
      this.#store.set({ [role]: "own" });
    }
  }

  async solve(): Promise<boolean> {
    const [problem, key, isSolid] = [this.#problem(), this.key(), this.#store.isSolid];
    const source = await this.#shelf.take(`sample ${problem.sample}`, this.#strokes.splice(0));
    const target = problem.onto === "picture" ? await this.#shelf.take(`target ${problem.target}`) : undefined;
    // News from the worker can arrive after its result.
    let isSolving = true;
    const tell = (residuals: number[]): void => this.listeners.forEach(({ progress }) => progress?.(residuals));
    const observe = (residuals: number[], preview: ImageData | undefined): void => {
      if (!isSolving) return;
      tell(residuals);
      if (preview && key === this.key()) this.panes.preview(preview);
    };
    const result = await this.#solver
      .ask(({ studio }) => studio.solve(problem, this.panes.previewView(), proxy(observe)))
      .finally(() => (isSolving = false));
    if (!result) return false;
    tell(result.residuals);
    [this.summary, this.report] = [result.summary, undefined];
    this.shown = new Shown(this.#solver, {
      problem,
      isSolid,
      shape: source.shape,
      halfSides: halfSides(source),
      targetSides: target ? halfSides(target) : [1, 1],
    });
    return true;
  }

  async draw(isOutdated: boolean): Promise<void> {
    if (!this.shown) return;
    await this.panes.draw(this.shown);
    // Measuring a picture's mass takes as long as solving, so a brush does not wait for it.
    if (this.report || (isOutdated && this.shown.facts.problem.mode === "mass")) return;
    const report = await this.#solver.ask(({ studio }) => studio.report());
    this.report = report;
    for (const listener of this.listeners) listener.report?.(report);
  }

  #problem(): Problem {
    const { sample, target, onto, mode, centre, rounds, contrast, heavy, cells } = this.#store.settings;
    return { sample, target, onto, mode, centre, rounds, contrast, heavy, cells };
  }
}
