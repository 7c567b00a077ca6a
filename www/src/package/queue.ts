/** Gives the calls their turns at the one worker. */

import type { Remote } from "comlink";

import { isKind } from "../protocol/errors";
import { Solver } from "../solver/client";
import { BrenierError, published } from "./errors";
import { launcher } from "./launchers";
import type PackageWorker from "./worker/part";

/** Replacing the worker costs about this much, and all results that it keeps. So short work may end by itself. */
const PATIENCE_MS = 250;
const CANCEL_INTERVAL_MS = 25;

export type Request<T> = (worker: Remote<PackageWorker>) => Promise<T>;

function cancellation(signal: AbortSignal): BrenierError {
  return new BrenierError("cancelled", "The call was aborted.", { cause: signal.reason });
}

class Queue {
  threads = 1;
  readonly #launcher = launcher();
  readonly #solver = new Solver(this.#launcher, { onStart: (threads) => (this.threads = threads) });
  #last: Promise<unknown> = Promise.resolve();

  add<T>(request: Request<T>, signal = new AbortController().signal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const onAbort = (): void => reject(cancellation(signal));
      if (signal.aborted) throw cancellation(signal);
      signal.addEventListener("abort", onAbort);
      this.#last = this.#last
        .then(() => this.#run(request, signal))
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", onAbort));
    });
  }

  /** Ends only when the worker is free again, also after an abort. */
  async #run<T>(request: Request<T>, signal: AbortSignal): Promise<T> {
    let cancelling: number | undefined;
    const onAbort = (): void => {
      const urgentFrom = performance.now() + PATIENCE_MS;
      cancelling = setInterval(() => this.#solver.cancel(performance.now() >= urgentFrom), CANCEL_INTERVAL_MS);
      this.#solver.cancel(false);
    };
    this.#launcher.setBusy?.(true);
    try {
      // Once more if the threads have crashed, and then without them.
      for (let isLastTry = false; ; isLastTry = true) {
        await this.#start(signal);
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

  async #start(signal: AbortSignal): Promise<void> {
    if (!signal.aborted)
      await this.#solver
        .ask(() => Promise.resolve())
        .catch((cause: unknown) => {
          throw new BrenierError("unavailable", (cause as Error).message, { cause });
        });
    if (signal.aborted) throw cancellation(signal);
  }
}

let queue: Queue | undefined;

/** The worker starts with the first call. */
export function inTurn<T>(request: Request<T>, signal?: AbortSignal): Promise<T> {
  return (queue ??= new Queue()).add(request, signal);
}

/** How many threads share a solve. It starts the solver, so an early call spares the first job that wait. */
export function threadCount(): Promise<number> {
  return inTurn(() => Promise.resolve(queue?.threads ?? 1));
}
