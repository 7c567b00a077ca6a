import type { Remote } from "comlink";

import { classified, isKind, SolverError } from "../protocol/errors";
import type { Started } from "../worker/server";
import { connect, type Connection } from "./connection";
import type { Launcher } from "./launcher";

/** How long a solve may ignore a cancel before its worker is replaced. Without threads it never learns of one. */
const GRACE_MS = { threads: { usual: 5000, urgent: 1000 }, plain: { usual: 1500, urgent: 0 } };

/** Asks something of the `worker.ts` of a place or a lesson. */
export type AskPart<Part> = <T>(request: (part: Remote<Part>) => Promise<T>) => Promise<T>;

export interface Listeners {
  onStart?: (threads: number) => void;
  /** The threads have crashed during a request, which is to be made again without them. */
  onSetback?: (news: string) => void;
}

/** The handle on the worker, which it replaces when it dies. */
export class Solver {
  /** Counts the workers that were lost, with all that they held. */
  losses = 0;
  #connection: Promise<Connection> | undefined;
  #live: Connection | undefined;
  #cancelledAt: number | undefined;
  /** Rejects a request that is under way. */
  readonly #waiting = new Set<(error: Error) => void>();
  /** iOS 26.2 traps when shared memory grows, and would do so again. */
  #hasCrashedWithThreads = false;
  readonly #launcher: Launcher;
  readonly #listeners: Listeners;

  constructor(launcher: Launcher, listeners: Listeners = {}) {
    this.#launcher = launcher;
    this.#listeners = listeners;
  }

  get hasThreads(): boolean {
    return this.#live?.setCancelled !== undefined;
  }

  async ask<T>(request: (remote: Remote<Started>) => Promise<T>): Promise<T> {
    const connection = await (this.#connection ??= this.#connect());
    let abort: (error: Error) => void = () => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#waiting.add((abort = reject));
        request(connection.remote).then(resolve, (error: unknown) => {
          // After a trap the solver's memory cannot be trusted.
          if (isKind(error, "trap")) connection.end();
          else reject(classified(error));
        });
      });
    } finally {
      this.#waiting.delete(abort);
    }
  }

  /** `folder` is where its `worker.ts` is, such as `places/blend`. */
  part<Part>(folder: string): AskPart<Part> {
    return (request) => this.ask(({ parts }) => request(parts[folder] as unknown as Remote<Part>));
  }

  /** Call it again and again until the solve has stopped. It `isUrgent` if the user has pressed Stop. */
  cancel(isUrgent: boolean): void {
    if (!this.#live) return;
    const { setCancelled, end } = this.#live;
    this.#cancelledAt ??= performance.now();
    setCancelled?.(true);
    const grace = GRACE_MS[setCancelled ? "threads" : "plain"][isUrgent ? "urgent" : "usual"];
    if (performance.now() - this.#cancelledAt >= grace) end();
  }

  resume(): void {
    this.#cancelledAt = undefined;
    this.#live?.setCancelled?.(false);
  }

  async #connect(): Promise<Connection> {
    const connection = await connect(this.#launcher, !this.#hasCrashedWithThreads).catch((error: unknown) => {
      this.#connection = undefined;
      throw error;
    });
    this.#live = connection;
    this.#listeners.onStart?.(connection.threads);
    void connection.ended.then(() => {
      this.#connection = undefined;
      this.#live = undefined;
      this.losses += 1;
      const hasCrashed = this.#cancelledAt === undefined;
      const goesOn = hasCrashed && connection.setCancelled !== undefined && !this.#hasCrashedWithThreads;
      const sequel = goesOn ? "the solver goes on with one thread" : "the next change starts it again";
      const message = `The solver stopped unexpectedly, perhaps for lack of memory. Your picture is kept, and ${sequel}.`;
      this.#hasCrashedWithThreads ||= goesOn;
      if (goesOn && this.#waiting.size > 0) this.#listeners.onSetback?.(message);
      for (const abort of this.#waiting) abort(new SolverError(hasCrashed && !goesOn ? "died" : "abandoned", message));
    });
    return connection;
  }
}
