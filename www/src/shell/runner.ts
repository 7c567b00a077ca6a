import { isKind } from "../protocol/errors";

/** A younger solve is left to finish, so that a drag shows results and does not cancel them all. */
const PATIENCE_MS = 150;

export interface Solvable<Problem = unknown> {
  /** False if it was cancelled. */
  solve(problem: Problem): Promise<boolean>;
  /** Shows the last solve with the settings of now. `isOutdated` if another solve is about to follow. */
  draw(isOutdated: boolean): Promise<void> | void;
  /** Called whenever it has caught up, or has failed to. */
  finish?(isSolved: boolean): Promise<void> | void;
}

/** What the page should show now. */
export interface Wanted {
  place: string;
  problem: unknown;
  /** Changes whenever the place or the problem does. */
  key: string;
  /** Whether its solve is a quick draft, which is worth showing even when it is outdated. */
  isDraft: boolean;
  view: () => Promise<Solvable>;
}

/** How far the page has got with the current work. */
export type Outcome = "opening" | "solving" | "ready" | "stopped" | { error: unknown };

export interface Surroundings {
  solver: { readonly losses: number; cancel: (isUrgent: boolean) => void; resume: () => void };
  wanted: () => Wanted;
  setOutcome: (outcome: Outcome) => void;
  setBusy: (isBusy: boolean) => void;
}

interface Attempt extends Pick<Wanted, "place" | "key"> {
  losses: number;
  /** The library's reason for refusing, which the same problem would meet again. */
  refusal?: Error;
}

/** Brings the view on show up to date, one request at a time and skipping what is outdated. */
export class Runner {
  /** Run after the view's own `finish`. */
  readonly finishers: ((isSolved: boolean) => Promise<void> | void)[] = [];
  readonly #around: Surroundings;
  readonly #tasks: (() => Promise<void>)[] = [];
  /** The last solve, if it came to an end. One that has only begun may already have changed what is shown. */
  #attempt: Attempt | undefined;
  /** The key of the problem that the user has stopped. */
  #stopped: string | undefined;
  #isSolving = false;
  #hasStarted = false;
  #hasFailed = false;
  #isBehind = false;
  #running: Promise<void> | undefined;

  constructor(around: Surroundings) {
    this.#around = around;
  }

  get hasTasks(): boolean {
    return this.#tasks.length > 0;
  }

  /** Resolves when the page has caught up, with whether it shows the result of the current work. */
  async settled(): Promise<boolean> {
    if (!this.#isCurrent()) this.refresh();
    await this.#running;
    return this.#isCurrent() && !this.#hasFailed;
  }

  /** Until then nothing is solved. */
  start(): void {
    this.#hasStarted = true;
    this.refresh();
  }

  /** After a change of the work. */
  refresh(): void {
    if (!this.#hasStarted) return;
    this.#isBehind = true;
    this.#hasFailed = false;
    if (!this.#isStopped()) this.#stopped = undefined;
    if (this.hasTasks) this.#around.setOutcome("opening");
    else if (!this.#isCurrent() && !this.#stopped) this.#around.setOutcome("solving");
    this.#around.setBusy(true);
    this.#running ??= this.#catchUp();
  }

  /** What has just failed is not tried again for the sake of a drawing. */
  redraw(): void {
    if (!this.#hasFailed) this.refresh();
  }

  /** Runs a task that needs the worker before the next solve. A solve under way gives way to it. */
  enqueue(task: () => Promise<void>): void {
    this.#tasks.push(task);
    this.refresh();
  }

  /** For a view whose last solve no longer holds, although its problem is the same. */
  solveAgain(): void {
    this.enqueue(() => {
      this.#attempt = this.#stopped = undefined;
      return Promise.resolve();
    });
  }

  /** Resolves when the tasks so far are done. */
  tasksDone(): Promise<void> {
    return new Promise((resolve) => {
      if (!this.hasTasks) resolve();
      else
        this.enqueue(() => {
          resolve();
          return Promise.resolve();
        });
    });
  }

  /** The page says so at once, while the worker winds down. */
  stop(): void {
    if (!this.#isSolving) return;
    this.#stopped = this.#around.wanted().key;
    this.#around.setOutcome("stopped");
    this.#around.solver.cancel(true);
  }

  /** Solves what was stopped. */
  resume(): void {
    this.#stopped = undefined;
    this.refresh();
  }

  #isStopped(): boolean {
    return this.#stopped !== undefined && this.#stopped === this.#around.wanted().key;
  }

  #isCurrent(): boolean {
    const attempt = this.#attempt;
    return attempt?.key === this.#around.wanted().key && attempt.losses === this.#around.solver.losses;
  }

  async #catchUp(): Promise<void> {
    // Lets the caller finish its change before the first step reads it.
    await Promise.resolve();
    while (this.#isBehind) {
      this.#isBehind = false;
      await this.#step().catch(async (error: unknown) => {
        if (isKind(error, "abandoned")) this.#isBehind = true;
        else await this.#fail({ error });
      });
    }
    this.#running = undefined;
    this.#around.setBusy(false);
  }

  async #step(): Promise<void> {
    // A task whose worker is lost stays, and is run again.
    for (let task = this.#tasks[0]; task; task = this.#tasks[0]) {
      await task();
      this.#tasks.shift();
    }
    if (!this.#isCurrent() && !this.#isStopped()) await this.#solve(this.#around.wanted());
    if (!this.#isCurrent() && this.#isStopped()) return this.#fail("stopped");
    const wanted = this.#around.wanted();
    if (this.#attempt?.place !== wanted.place) {
      this.#isBehind = true;
      return;
    }
    if (this.#attempt.refusal) throw this.#attempt.refusal;
    const view = await wanted.view();
    await view.draw(!this.#isCurrent());
    if (this.#isCurrent()) await view.finish?.(true);
    for (const finish of this.finishers) if (this.#isCurrent()) await finish(true);
    if (!this.#isCurrent() || this.hasTasks) this.#isBehind = true;
    else {
      this.#hasFailed = false;
      this.#stopped = undefined;
      this.#around.setOutcome("ready");
    }
  }

  async #solve({ place, key, problem, isDraft, view }: Wanted): Promise<void> {
    const { solver, wanted, setOutcome } = this.#around;
    const attempt = { place, key, losses: solver.losses };
    const isOutdated = (): boolean => wanted().key !== key || this.hasTasks;
    let wasStopped = false;
    const watchdog = setInterval(() => {
      wasStopped ||= this.#stopped !== undefined;
      if (wasStopped || (!isDraft && isOutdated())) solver.cancel(wasStopped);
    }, PATIENCE_MS);
    this.#attempt = undefined;
    this.#isSolving = true;
    setOutcome("solving");
    try {
      if (await (await view()).solve(problem)) this.#attempt = attempt;
    } catch (error) {
      // A mistake that the user has already mended is not worth a message.
      if (isOutdated()) return;
      if (!isKind(error, "setting", "mesh", "picture", "breakdown", "too-large")) throw error;
      this.#attempt = { ...attempt, refusal: error };
    } finally {
      this.#isSolving = false;
      clearInterval(watchdog);
      solver.resume();
    }
  }

  async #fail(outcome: Outcome): Promise<void> {
    this.#hasFailed = true;
    this.#around.setOutcome(outcome);
    const tellView = async (): Promise<void> => (await this.#around.wanted().view()).finish?.(false);
    // The first error is the one to show.
    await Promise.allSettled([tellView, ...this.finishers].map(async (finish) => finish(false)));
  }
}
