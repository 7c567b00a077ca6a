/** Gives the calls their turns at the one worker. */

import type { Remote } from "comlink";

import { isKind } from "../protocol/errors";
import { Solver } from "../solver/client";
import { BrenierError, published } from "./errors";
import { launcher } from "./launchers";
import type PackageWorker from "./worker/part";

/**
 * How long aborted work may take to end by itself, before the client is told that it is urgent. A new worker costs about
 * the first, and has lost all results. Those are worth more to a question than its own time.
 */
const PATIENCE_MS = { solve: 250, question: Infinity };
const CANCEL_INTERVAL_MS = 25;

type Work = keyof typeof PATIENCE_MS;
export type Request<T> = (worker: Remote<PackageWorker>) => Promise<T>;

function cancellation(signal: AbortSignal): BrenierError {
  return new BrenierError("cancelled", "The call was aborted.", { cause: signal.reason });
}

class Queue {
  threads = 1;
  readonly #launcher = launcher();
  readonly #solver = new Solver(this.#launcher, { onStart: (threads) => (this.threads = threads) });
  #last: Promise<unknown> = Promise.resolve();

  add<T>(work: Work, request: Request<T>, signal = new AbortController().signal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const onAbort = (): void => reject(cancellation(signal));
      if (signal.aborted) throw cancellation(signal);
      signal.addEventListener("abort", onAbort);
      this.#last = this.#last
        .then(() => this.#run(work, request, signal))
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", onAbort));
    });
  }

  /** Ends only when the worker is free again, also after an abort. */
  async #run<T>(work: Work, request: Request<T>, signal: AbortSignal): Promise<T> {
    let cancelling: number | undefined;
    const onAbort = (): void => {
      const urgentFrom = performance.now() + PATIENCE_MS[work];
      cancelling = setInterval(() => this.#solver.cancel(performance.now() >= urgentFrom), CANCEL_INTERVAL_MS);
      this.#solver.cancel(false);
    };
    this.#launcher.setBusy?.(true);
    try {
      // Once more if the threads have crashed, and then without them.
      for (let isLastTry = false; ; isLastTry = true) {
        if (!signal.aborted) await this.#start();
        if (signal.aborted) throw cancellation(signal);
        signal.addEventListener("abort", onAbort);
        try {
          return await this.#solver.part<PackageWorker>("package")(request);
        } catch (error) {
          if (isLastTry || !isKind(error, "abandoned")) throw published(error);
        }
      }
    } finally {
      signal.removeEventListener("abort", onAbort);
      clearInterval(cancelling);
      this.#solver.resume();
      this.#launcher.setBusy?.(false);
    }
  }

  async #start(): Promise<void> {
    try {
      await this.#solver.ask(() => Promise.resolve());
    } catch (cause) {
      throw new BrenierError("unavailable", (cause as Error).message, { cause });
    }
  }
}

let queue: Queue | undefined;

/** The worker starts with the first call. */
export function inTurn<T>(work: Work, request: Request<T>, signal?: AbortSignal): Promise<T> {
  return (queue ??= new Queue()).add(work, request, signal);
}

/** How many threads share a solve. It starts the solver, so an early call spares the first job that wait. */
export function threadCount(): Promise<number> {
  return inTurn("question", () => Promise.resolve(queue?.threads ?? 1));
}
