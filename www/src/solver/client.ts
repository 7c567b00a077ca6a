import type { Remote } from "comlink";

import { classified, isKind, SolverError } from "../protocol/errors";
import type { Started } from "../worker/main";
import { connect, type Connection } from "./connection";

/** How long a solve may ignore a cancel before its worker is replaced. */
const GRACE_MS = { withFlag: 15_000, without: 1500 };

/** The page's handle on the worker, which it replaces when it dies. */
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
  readonly #tell: (news: string) => void;

  constructor(tell: (news: string) => void) {
    this.#tell = tell;
  }

  get hasThreads(): boolean {
    return this.#live?.cancel !== undefined;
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

  /** Call it again and again until the solve has stopped. */
  cancel(): void {
    if (!this.#live) return;
    const { cancel, end } = this.#live;
    this.#cancelledAt ??= performance.now();
    if (cancel) Atomics.store(cancel, 0, 1);
    if (performance.now() - this.#cancelledAt > (cancel ? GRACE_MS.withFlag : GRACE_MS.without)) end();
  }

  resume(): void {
    this.#cancelledAt = undefined;
    if (this.#live?.cancel) Atomics.store(this.#live.cancel, 0, 0);
  }

  async #connect(): Promise<Connection> {
    const connection = await connect(!this.#hasCrashedWithThreads).catch((error: unknown) => {
      this.#connection = undefined;
      throw error;
    });
    this.#live = connection;
    document.body.dataset.threads = String(connection.threads);
    void connection.ended.then(() => {
      [this.#connection, this.#live] = [undefined, undefined];
      this.losses += 1;
      const hasCrashed = this.#cancelledAt === undefined;
      const goesOn = hasCrashed && connection.cancel !== undefined && !this.#hasCrashedWithThreads;
      const sequel = goesOn ? "the solver goes on with one thread" : "the next change starts it again";
      const message = `The solver stopped unexpectedly, perhaps for lack of memory. Your picture is kept, and ${sequel}.`;
      this.#hasCrashedWithThreads ||= goesOn;
      if (goesOn && this.#waiting.size > 0) this.#tell(message);
      for (const abort of this.#waiting) abort(new SolverError(hasCrashed && !goesOn ? "died" : "abandoned", message));
    });
    return connection;
  }
}
