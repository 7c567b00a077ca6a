import { isKind } from "../protocol/errors";
import type { Solver } from "../solver/client";
import { setOutcome } from "./status";

/** A younger solve is left to finish, so that a drag shows results and does not cancel them all. */
const PATIENCE_MS = 150;

/** What a scene has computed for a lesson's text, by the names that the text uses. */
export type LiveValues = Partial<Record<string, string>>;

/** A part of the page that needs the solver. */
export interface Scene {
  /** Changes whenever it must be solved again. */
  key: () => string;
  /** What must happen before the key can be trusted. */
  prepare?: () => Promise<void>;
  /** Whether its solve is a quick draft, which is worth showing even when it is outdated. */
  isHurried?: () => boolean;
  /** False if it was cancelled. */
  solve: () => Promise<boolean>;
  draw: (isOutdated: boolean) => Promise<void>;
  values?: () => LiveValues;
}

interface Attempt {
  scene: Scene;
  key: string;
  losses: number;
  /** The library's reason for refusing, which the same problem would meet again. */
  refusal?: Error;
}

/** Brings the scene on show up to date, one request at a time and skipping what is outdated. */
export class Runner {
  /** Run whenever the scene has caught up, or has failed to. */
  readonly finishers: ((isSolved: boolean) => Promise<void> | void)[] = [];
  readonly #solver: Solver;
  readonly #scene: () => Scene;
  /** The last solve, if it came to an end. One that has only begun may already have changed what is shown. */
  #attempt: Attempt | undefined;
  #hasStarted = false;
  #hasFailed = false;
  #isBehind = false;
  #running: Promise<void> | undefined;

  constructor(solver: Solver, scene: () => Scene) {
    this.#solver = solver;
    this.#scene = scene;
  }

  /** Resolves when the page shows the current settings. */
  async settled(): Promise<void> {
    if (!this.#isCurrent()) this.refresh();
    await this.#running;
  }

  /** Until then nothing is solved. */
  start(): void {
    this.#hasStarted = true;
    this.refresh();
  }

  /** After a change of the settings or the pictures. */
  refresh(): void {
    if (!this.#hasStarted) return;
    [this.#isBehind, this.#hasFailed] = [true, false];
    if (!this.#isCurrent()) setOutcome("solving");
    document.body.ariaBusy = "true";
    this.#running ??= this.#catchUp();
  }

  /** What has just failed is not tried again for the sake of a drawing. */
  redraw(): void {
    if (!this.#hasFailed) this.refresh();
  }

  #isCurrent(): boolean {
    const [attempt, scene] = [this.#attempt, this.#scene()];
    return attempt?.scene === scene && attempt.key === scene.key() && attempt.losses === this.#solver.losses;
  }

  async #catchUp(): Promise<void> {
    // Lets the caller finish its change before the first step reads it.
    await Promise.resolve();
    while (this.#isBehind) {
      this.#isBehind = false;
      await this.#step().catch((error: unknown) => this.#fail(error));
    }
    this.#running = undefined;
    document.body.ariaBusy = "false";
  }

  async #step(): Promise<void> {
    const scene = this.#scene();
    await scene.prepare?.();
    if (!this.#isCurrent()) await this.#solve(scene);
    if (this.#attempt?.scene !== scene) {
      this.#isBehind = true;
      return;
    }
    if (this.#attempt.refusal) throw this.#attempt.refusal;
    await scene.draw(!this.#isCurrent());
    if (this.#isCurrent()) for (const finish of this.finishers) await finish(true);
    if (!this.#isCurrent()) this.#isBehind = true;
    else {
      this.#hasFailed = false;
      setOutcome("ready");
    }
  }

  async #solve(scene: Scene): Promise<void> {
    const attempt = { scene, key: scene.key(), losses: this.#solver.losses };
    const isOutdated = (): boolean => this.#scene() !== scene || scene.key() !== attempt.key;
    const isDraft = scene.isHurried?.();
    const watchdog = setInterval(() => !isDraft && isOutdated() && this.#solver.cancel(), PATIENCE_MS);
    this.#attempt = undefined;
    setOutcome("solving");
    try {
      if (await scene.solve()) this.#attempt = attempt;
    } catch (error) {
      // A mistake that the user has already mended is not worth a message.
      if (isOutdated()) return;
      if (!isKind(error, "setting", "mesh", "picture", "breakdown", "too-large")) throw error;
      this.#attempt = { ...attempt, refusal: error };
    } finally {
      clearInterval(watchdog);
      this.#solver.resume();
    }
  }

  async #fail(error: unknown): Promise<void> {
    if (isKind(error, "abandoned")) {
      this.#isBehind = true;
      return;
    }
    this.#hasFailed = true;
    setOutcome({ error });
    // The first error is the one to show.
    await Promise.allSettled(this.finishers.map(async (finish) => finish(false)));
  }
}

/** A scene whose code is downloaded when it is first needed. */
export function lazily(key: () => unknown, load: () => Promise<Omit<Scene, "key" | "prepare">>): Scene {
  let loaded: Awaited<ReturnType<typeof load>> | undefined;
  return {
    key: () => JSON.stringify(key()),
    solve: async () => (loaded ??= await load()).solve(),
    draw: async (isOutdated) => loaded?.draw(isOutdated),
    values: () => loaded?.values?.() ?? {},
  };
}
