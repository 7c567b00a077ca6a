import { proxy } from "comlink";

import type { Solver } from "./solver/client";
import type { Problem, Progress, Report, Role, Stroke, Summary } from "./solver/types";
import type { Panes } from "./stage/panes";
import { setState, showError } from "./status";
import type { Store } from "./store";

/** A younger solve is left to finish, so that a drag shows results and does not cancel them all. */
const PATIENCE_MS = 150;

export interface Listener {
  progress: (progress: Progress) => void;
  report: (report: Report) => void;
}

/** Brings the result up to date with the settings, one request at a time and skipping what is outdated. */
export class Director {
  /** Of the result on show. */
  summary: Summary | undefined;
  readonly listeners: Partial<Listener>[] = [];
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #panes: Panes;
  #strokes: (Stroke | "clear")[] = [];
  #files: { role: Role; files: File[] } | undefined;
  /** Counts changes of the pictures' content. */
  #edition = 0;
  #solvedKey = "";
  #isReported = false;
  #isBehind = false;
  #running: Promise<void> | undefined;
  #solving: { key: string; since: number } | undefined;

  constructor(store: Store, solver: Solver, panes: Panes) {
    this.#store = store;
    this.#solver = solver;
    this.#panes = panes;
    store.watch(() => {
      this.refresh();
    });
  }

  open(role: Role, files: File[]): void {
    this.#files = { role, files };
    this.refresh();
  }

  paint(stroke: Stroke | "clear"): void {
    this.#strokes.push(stroke);
    this.#edition += 1;
    this.refresh();
  }

  /** Resolves when the page shows the current settings. */
  async settled(): Promise<void> {
    await this.#running;
  }

  refresh(): void {
    this.#isBehind = true;
    if (this.#isOutdated(this.#solvedKey)) setState("solving");
    this.#running ??= this.#catchUp().finally(() => (this.#running = undefined));
  }

  #problem(): Problem {
    const { sample, target, onto, mode, centre, rounds, contrast, heavy, cells } = this.#store.settings;
    return { sample, target, onto, mode, centre, rounds, contrast, heavy, cells };
  }

  #key(): string {
    return JSON.stringify([this.#problem(), this.#edition]);
  }

  #isOutdated(key: string): boolean {
    return this.#files !== undefined || key !== this.#key();
  }

  async #catchUp(): Promise<void> {
    const watchdog = setInterval(() => {
      const solving = this.#solving;
      if (solving && performance.now() - solving.since > PATIENCE_MS && this.#isOutdated(solving.key))
        this.#solver.setCancelled(true);
    }, 30);
    // Lets the caller finish its change before the first step reads it.
    await Promise.resolve();
    while (this.#isBehind) {
      this.#isBehind = false;
      await this.#step().catch(showError);
    }
    clearInterval(watchdog);
  }

  async #step(): Promise<void> {
    await this.#openFiles();
    if (this.#key() !== this.#solvedKey && !(await this.#solve())) return;
    if (!this.summary) return;
    await this.#panes.draw(this.#solvedKey);
    if (this.#isOutdated(this.#solvedKey) && this.#store.settings.mode === "mass") return;
    if (!this.#isReported) {
      const report = await this.#solver.studio.report();
      this.#isReported = true;
      for (const listener of this.listeners) listener.report?.(report);
    }
    if (!this.#isOutdated(this.#solvedKey) && document.body.dataset.state !== "error") setState("ready");
  }

  async #openFiles(): Promise<void> {
    if (!this.#files) return;
    const { role, files } = this.#files;
    this.#files = undefined;
    let slices;
    try {
      slices = await this.#solver.studio.open(role, files);
    } catch (error) {
      // The last picture stays, and may still have to be solved.
      showError(error);
      return;
    }
    const name = files.length === 1 ? (files[0]?.name ?? "") : `${files.length} slices`;
    this.#store.own[role] = { name, hasSlices: slices > 1 };
    this.#edition += 1;
    this.#strokes = [];
    this.#store.set({ [role]: "own" });
  }

  /** False if it was cancelled. */
  async #solve(): Promise<boolean> {
    const { studio } = this.#solver;
    const [problem, key, isSolid] = [this.#problem(), this.#key(), this.#store.isSolid];
    const solving = { key, since: performance.now() };
    const isCurrent = (): boolean => this.#solving === solving && !this.#isOutdated(key);
    const observe = (progress: Progress): void => {
      if (this.#solving === solving) for (const listener of this.listeners) listener.progress?.(progress);
    };
    const preview = (pixels: ImageData): void => {
      if (isCurrent()) this.#panes.preview(pixels);
    };
    this.#solver.setCancelled(false);
    this.#solving = solving;
    try {
      await studio.paint(problem.sample, this.#strokes.splice(0));
      const summary = await studio.solve(problem, this.#panes.previewView(), proxy(observe), proxy(preview));
      if (!summary) {
        this.#isBehind = true;
        return false;
      }
      [this.summary, this.#solvedKey, this.#isReported] = [summary, key, false];
      this.#panes.shown = { problem, isSolid };
      return true;
    } finally {
      this.#solving = undefined;
    }
  }
}
