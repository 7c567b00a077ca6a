import { proxy } from "comlink";

import type { Figure } from "../../export/figure";
import type { Provided } from "../../pictures/pictures";
import { contentOf, type Recipe } from "../../pictures/recipe";
import type { Drawn, Report, Role, Summary } from "../../protocol/types";
import type { Player, Saved, Tools, View } from "../../shell/place";
import { changed } from "../../work/setup";
import { pictureOf, recipeOf, withPicture } from "../../work/slots";
import { Arrival } from "./arrival";
import { Panes } from "./panes";
import type { Problem, Settings } from "./problem";
import { Shown } from "./shown";
import { tableOf } from "./tables";

export interface Listener {
  progress: (residuals: number[]) => void;
  report: (report: Report) => void;
  finish: (isSolved: boolean) => Promise<void> | void;
  /** In place of `finish` while the source is live: how that is going, and why a frame was refused. */
  live: (status: string, notes: string[]) => void;
}

/** A moving picture, which solves and draws its own frames. */
export interface Live {
  /** For the frames from now on. */
  pose(problem: Problem): void;
  /** Resolves when a frame has had the settings of now. */
  caughtUp(): Promise<void>;
  clip(): Promise<Saved>;
}

/** The view in which a picture is carried. */
export class Stage implements View<Problem> {
  /** Of the result on show. */
  summary: Summary | undefined;
  report: Report | undefined;
  shown: Shown | undefined;
  /** The role whose drawing or word is empty, so that there is nothing to solve. */
  blank: Role | undefined;
  readonly listeners: Partial<Listener>[] = [];
  readonly arrival: Arrival;
  readonly panes: Panes;
  player: Player | undefined;
  readonly #tools: Tools<Settings>;
  #live: Live | undefined;
  /** Resolves when the last frame of a live source that has ended is out of the worker's way. */
  #liveEnded = Promise.resolve();
  /** What the source's and the target's panes show. */
  #contents: Partial<Record<Role, string>> = {};
  #drawUnsolved: (() => Promise<void>) | undefined;

  constructor(tools: Tools<Settings>) {
    this.#tools = tools;
    this.arrival = new Arrival(tools);
    this.panes = new Panes(tools, this.arrival);
  }

  get isLive(): boolean {
    return this.#live !== undefined;
  }

  /** The work's own source rests until `takeBack`. */
  giveTo(live: Live): void {
    this.#live = live;
    this.arrival.stop();
    this.#tools.solveAgain();
  }

  takeBack(ended: Promise<void>): void {
    this.#live = undefined;
    this.#liveEnded = ended;
    this.#tools.solveAgain();
  }

  async solve(posed: Problem): Promise<boolean> {
    await this.#liveEnded;
    if (!this.#live) return this.#solveStill(posed);
    this.blank = undefined;
    this.#live.pose(posed);
    return true;
  }

  async #solveStill({ pictures, transport: settings, isSolid, isDraft }: Problem): Promise<boolean> {
    const { solver, store } = this.#tools;
    const contents = { sample: contentOf(pictures.sample), target: pictures.target && contentOf(pictures.target) };
    for (const role of ["sample", "target"] as const)
      this.panes.markReplaced(role, (this.#contents[role] ?? contents[role]) !== contents[role]);
    const provided = await this.#tools.pictures.provide(pictures, isDraft);
    const { sample, target } = provided;
    if (this.#learnSlices("sample", pictures.sample, sample) || this.#learnSlices("target", pictures.target, target))
      return false;
    // An alert would shift the pane under the hand that is about to draw.
    this.blank =
      settings.mode !== "shape" ? undefined : sample.isBlank ? "sample" : target?.isBlank ? "target" : undefined;
    if (this.blank) {
      this.summary = this.report = this.shown = undefined;
      this.#drawUnsolved = () => this.panes.showUnsolved(provided, isSolid);
      this.#contents = contents;
      return true;
    }
    // News from the worker can arrive after its result.
    let isSolving = true;
    const tell = (residuals: number[]): void => this.listeners.forEach(({ progress }) => progress?.(residuals));
    const previews = this.panes.previews();
    const observe = (residuals: number[], preview: Drawn | undefined): void => {
      if (!isSolving) return;
      tell(residuals);
      if (preview && store.isOnShow && !this.shown?.facts.isDraft) previews.show(preview);
    };
    const problem = { ...settings, sample: sample.key, target: target?.key ?? "" };
    const shown = new Shown(solver, {
      problem,
      isSolid,
      isDraft,
      shape: sample.shape,
      targetShape: target?.shape ?? [1, 1, 1],
      halfSides: sample.halfSides,
      targetSides: target?.halfSides ?? [1, 1],
      photos: (["sample", "target"] as const).filter((role) => provided[role]?.isPhoto),
      original: sample.fullSide ? { recipe: pictures.sample, side: sample.fullSide } : undefined,
    });
    const solving = solver
      .ask(({ transport }) => transport.solve(problem, isSolid, previews.order, proxy(observe)))
      .finally(() => {
        isSolving = false;
        previews.end();
      });
    // The worker answers in order, so a draft's pictures are asked for at once. Each wait would cost a frame.
    const [result] = await Promise.all([solving, isDraft && this.panes.draw(shown)]);
    if (!result) return false;
    tell(result.residuals);
    this.summary = result.summary;
    this.report = undefined;
    this.shown = shown;
    this.#contents = contents;
    return true;
  }

  async draw(isOutdated: boolean): Promise<void> {
    if (this.#live) return this.#live.caughtUp();
    if (!this.shown) return this.#drawUnsolved?.();
    // The worker answers in order. So it measures after the pictures' requests, while the page draws those.
    await Promise.all([this.panes.draw(this.shown), this.#measure(this.shown, isOutdated)]);
  }

  async finish(isSolved: boolean): Promise<void> {
    if (this.#live) {
      this.arrival.stop();
      return;
    }
    for (const listener of this.listeners) await listener.finish?.(isSolved);
    if (isSolved && this.shown) void this.arrival.play();
    else this.arrival.stop();
  }

  async figure(size: number | undefined): Promise<Figure> {
    const { stageFigure } = await import("./picture-file");
    this.arrival.stop();
    await this.#tools.settled();
    return stageFigure(this.#tools, this.panes, this.#result(), size);
  }

  fileName(): string {
    return this.#result().facts.problem.onto;
  }

  save(kind: string): Promise<Saved> | undefined {
    if (kind === "video") return this.#live?.clip();
    return kind === "npy" || kind === "csv" ? tableOf(kind, this.#tools, this.#result()) : undefined;
  }

  async #measure({ facts }: Shown, isOutdated: boolean): Promise<void> {
    // Measuring a picture's mass takes as long as solving, so a brush does not wait for it.
    if (this.report || facts.isDraft || (isOutdated && facts.problem.mode !== "free")) return;
    const report = await this.#tools.solver.ask(({ transport }) => transport.report());
    this.report = window.brenier.report = report;
    for (const listener of this.listeners) listener.report?.(report);
  }

  #result(): Shown {
    if (!this.shown) throw new Error("There is no result to save yet.");
    return this.shown;
  }

  /** A spacing turns some arrays from a picture into a volume, which is another problem. Whether it just has. */
  #learnSlices(role: Role, recipe: Recipe | undefined, provided: Provided | undefined): boolean {
    const { store } = this.#tools;
    const { file } = pictureOf(store.setup, role);
    const hasSlices = provided?.shape[2] !== 1;
    if (!provided || !file || file.hasSlices === hasSlices) return false;
    const isStillChosen = recipe && contentOf(recipe) === contentOf(recipeOf(store.setup, role));
    if (isStillChosen)
      store.learn((setup) => changed(withPicture(setup, role, { file: { ...file, hasSlices } }), {}, setup));
    return true;
  }
}
