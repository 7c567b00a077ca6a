import { Abandoned, type Solver } from "./solver/client";
import { setState, showError } from "./status";

/** A younger solve is left to finish, so that a drag shows results and does not cancel them all. */
const PATIENCE_MS = 150;

/** A part of the page that needs the solver. */
export interface Scene {
  /** Changes whenever it must be solved again. */
  key: () => string;
  /** What must happen before the key can be trusted. */
  prepare?: () => Promise<void>;
  /** False if it was cancelled. */
  solve: () => Promise<boolean>;
  draw: (isOutdated: boolean) => Promise<void>;
}

/** Brings the scene on show up to date, one request at a time and skipping what is outdated. */
export class Runner {
  /** Run after each drawing. */
  readonly finishers: (() => Promise<void> | void)[] = [];
  readonly #solver: Solver;
  readonly #scene: () => Scene;
  #solved: { scene: Scene; key: string; losses: number } | undefined;
  #isBehind = false;
  #running: Promise<void> | undefined;

  constructor(solver: Solver, scene: () => Scene) {
    this.#solver = solver;
    this.#scene = scene;
  }

  /** Resolves when the page shows the current settings. */
  async settled(): Promise<void> {
    if (this.#solved?.losses !== this.#solver.losses) this.refresh();
    await this.#running;
  }

  refresh(): void {
    this.#isBehind = true;
    if (!this.#isSolved() && document.body.dataset.state !== "loading") setState("solving");
    document.body.ariaBusy = "true";
    this.#running ??= this.#catchUp();
  }

  #isSolved(): boolean {
    const scene = this.#scene();
    return (
      this.#solved?.scene === scene && this.#solved.key === scene.key() && this.#solved.losses === this.#solver.losses
    );
  }

  async #catchUp(): Promise<void> {
    // Lets the caller finish its change before the first step reads it.
    await Promise.resolve();
    while (this.#isBehind) {
      this.#isBehind = false;
      try {
        await this.#step();
      } catch (error) {
        if (error instanceof Abandoned) this.#isBehind = true;
        else showError(error);
      }
    }
    this.#running = undefined;
    document.body.ariaBusy = "false";
  }

  async #step(): Promise<void> {
    const scene = this.#scene();
    await scene.prepare?.();
    if (!this.#isSolved() && !(await this.#solve(scene))) {
      this.#isBehind = true;
      return;
    }
    await scene.draw(!this.#isSolved());
    if (!this.#isSolved()) return;
    for (const finish of this.finishers) await finish();
    if (this.#isSolved() && document.body.dataset.state !== "error") setState("ready");
  }

  async #solve(scene: Scene): Promise<boolean> {
    const solving = { scene, key: scene.key(), losses: this.#solver.losses };
    const isOutdated = (): boolean => this.#scene() !== scene || scene.key() !== solving.key;
    const watchdog = setInterval(() => isOutdated() && this.#solver.cancel(), PATIENCE_MS);
    try {
      if (!(await scene.solve())) return false;
      this.#solved = solving;
      return true;
    } catch (error) {
      // A mistake that the user has already mended is not worth a message.
      if (isOutdated()) return false;
      throw error;
    } finally {
      clearInterval(watchdog);
      this.#solver.resume();
    }
  }
}

/** A scene whose code is downloaded when it is first needed. */
export function lazily(key: () => unknown, load: () => Promise<Pick<Scene, "solve" | "draw">>): Scene {
  let loaded: Awaited<ReturnType<typeof load>> | undefined;
  return {
    key: () => JSON.stringify(key()),
    solve: async () => (loaded ??= await load()).solve(),
    draw: async (isOutdated) => loaded?.draw(isOutdated),
  };
}
