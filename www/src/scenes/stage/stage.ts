import { proxy } from "comlink";

import type { Scene } from "../../app/runner";
import { showNotice } from "../../app/status";
import type { Store } from "../../app/store";
import type { Picture, Pictures } from "../../pictures/pictures";
import { isKind } from "../../protocol/errors";
import type { Drawn, Report, Role, Stroke, Summary, TransportProblem } from "../../protocol/types";
import type { Solver } from "../../solver/client";
import { Panes } from "./panes";
import { Shown } from "./shown";

/** While a brush or a pen moves, the solver gets at most so many cells along a side. */
const DRAFT_CELLS = 80;
/** A hand that has not moved for so long is at rest. */
const REST_MS = 350;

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
  /** The role whose drawing or word is empty, so that there is nothing to solve. */
  blank: Role | undefined;
  readonly listeners: Partial<Listener>[] = [];
  readonly panes: Panes;
  readonly pictures: Pictures;
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #files = new Map<Role, File[]>();
  /** Runs while the hand moves. */
  #restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(store: Store, solver: Solver, pictures: Pictures) {
    this.#store = store;
    this.#solver = solver;
    this.pictures = pictures;
    this.panes = new Panes(store, solver, pictures);
  }

  get hasFilesWaiting(): boolean {
    return this.#files.size > 0;
  }

  open(role: Role, files: File[]): void {
    this.#files.set(role, files);
  }

  paint(stroke: Stroke | "clear"): void {
    this.pictures.paint(`sample ${this.#store.settings.sample}`, stroke);
  }

  /** Call it at each move of a brush or a pen. Maps are drafts until the hand rests or lifts. */
  hurry(): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.#restTimer = undefined;
      this.panes.onChange();
    }, REST_MS);
  }

  isHurried(): boolean {
    return this.#restTimer !== undefined && this.#store.isDragging;
  }

  key(): string {
    return JSON.stringify([this.#problem(), this.pictures.edition, this.hasFilesWaiting, this.isHurried()]);
  }

  async prepare(): Promise<void> {
    const refusals: unknown[] = [];
    for (const [role, files] of [...this.#files]) {
      const picture = await this.pictures.open(`${role} own`, files).catch((error: unknown) => {
        // The files wait for the next worker.
        if (isKind(error, "abandoned")) throw error;
        if (this.#files.get(role) === files) refusals.push(error);
      });
      if (this.#files.get(role) === files) this.#files.delete(role);
      if (!picture) continue;
      const name = files.length === 1 ? (files[0]?.name ?? "") : `${files.length} slices`;
      this.#store.own[role] = { name, hasSlices: picture.shape[2] !== 1 };
      this.#store.set({ [role]: "own" });
    }
    // Last, because a change dismisses a notice.
    refusals.forEach(showNotice);
  }

  async solve(): Promise<boolean> {
    const [problem, key, isSolid, isDraft] = [this.#problem(), this.key(), this.#store.isSolid, this.isHurried()];
    const provide = (role: Role): Promise<Picture> => this.pictures.provide(`${role} ${problem[role]}`, isDraft);
    const source = await provide("sample");
    const target = problem.onto === "picture" ? await provide("target") : undefined;
    if (this.#learnSlices("sample", source) || this.#learnSlices("target", target)) return false;
    // An alert would shift the pane under the hand that is about to draw.
    this.blank =
      problem.mode !== "shape" ? undefined : source.isBlank ? "sample" : target?.isBlank ? "target" : undefined;
    if (this.blank) {
      [this.summary, this.report, this.shown] = [undefined, undefined, undefined];
      this.panes.clear(this.blank);
      return true;
    }
    // News from the worker can arrive after its result.
    let isSolving = true;
    const tell = (residuals: number[]): void => this.listeners.forEach(({ progress }) => progress?.(residuals));
    const previews = this.panes.previews();
    const observe = (residuals: number[], preview: Drawn | undefined): void => {
      if (!isSolving) return;
      tell(residuals);
      if (preview && key === this.key() && !this.shown?.facts.isDraft) previews.show(preview);
    };
    const shown = new Shown(this.#solver, {
      problem,
      isSolid,
      isDraft,
      shape: source.shape,
      halfSides: source.halfSides,
      targetSides: target?.halfSides ?? [1, 1],
    });
    const solving = this.#solver
      .ask(({ transport }) => transport.solve(problem, isSolid, previews.order, proxy(observe)))
      .finally(() => (isSolving = false));
    // The worker answers in order, so a draft's pictures are asked for at once. Each wait would cost a frame.
    const [result] = await Promise.all([solving, isDraft && this.panes.draw(shown)]);
    if (!result) return false;
    tell(result.residuals);
    [this.summary, this.report, this.shown] = [result.summary, undefined, shown];
    return true;
  }

  async draw(isOutdated: boolean): Promise<void> {
    if (!this.shown) return;
    await this.panes.draw(this.shown);
    // Measuring a picture's mass takes as long as solving, so a brush does not wait for it.
    if (this.report || this.shown.facts.isDraft || (isOutdated && this.shown.facts.problem.mode !== "free")) return;
    const report = await this.#solver.ask(({ transport }) => transport.report());
    this.report = report;
    for (const listener of this.listeners) listener.report?.(report);
  }

  /** A spacing turns some arrays from a picture into a volume, which is another problem. Whether it just has. */
  #learnSlices(role: Role, picture: Picture | undefined): boolean {
    const [own, hasSlices] = [this.#store.own[role], picture?.shape[2] !== 1];
    if (!picture || !own || this.#store.settings[role] !== "own" || own.hasSlices === hasSlices) return false;
    this.#store.own[role] = { ...own, hasSlices };
    this.#store.set({});
    return true;
  }

  #problem(): TransportProblem {
    const { sample, target, onto, mode, centre, rounds, contrast, heavy, solver, blur } = this.#store.settings;
    const asked = this.#store.settings.cells;
    const cells = this.isHurried() ? Math.min(asked ?? Infinity, DRAFT_CELLS) : asked;
    const empty_below = this.#store.settings["empty-below"];
    return { sample, target, onto, mode, centre, rounds, contrast, heavy, empty_below, solver, blur, cells };
  }
}
