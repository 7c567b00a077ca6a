/** The caller's side of a job: its order to the worker, its news, and later questions on its result. */

import { proxy } from "comlink";

import type { Abortable, Control, FlowStep } from "./data";
import { BrenierError } from "./errors";
import { inTurn } from "./queue";
import { inScriptTerms } from "./wording";
import type { JOBS } from "./worker/jobs/index";
import type { Bench, Done } from "./worker/kept";
import type { News, Order } from "./worker/part";

type Jobs = typeof JOBS;
type ProblemOf<Job> = Job extends (bench: Bench, ...problem: infer Problem) => unknown ? Problem : never;
type QueriesOf<Job> = Job extends (...given: never) => Done<unknown, infer Queries> ? Queries : never;

export type Ask<Queries> = <Name extends keyof Queries & string>(
  query: Name,
  given: Queries[Name] extends (...given: infer Given) => unknown ? Given : never,
  control?: Abortable,
) => Promise<Queries[Name] extends (...given: never) => infer Answer ? Answer : never>;

export interface Listening extends Control {
  onStep?: ((step: FlowStep) => void) | undefined;
}

let lastId = 0;

function checkControl({ signal, ...listeners }: Listening): void {
  if (signal !== undefined && typeof (signal as Partial<AbortSignal> | null)?.addEventListener !== "function")
    throw new BrenierError("argument", "signal must be an AbortSignal, such as controller.signal");
  for (const [name, listener] of Object.entries<unknown>(listeners))
    if (listener !== undefined && typeof listener !== "function")
      throw new BrenierError("argument", `${name} must be a function`);
}

/** A listener that throws stops the solve, and its error becomes the call's. */
async function solveListening(order: Order, { signal, onProgress, onStep }: Listening): Promise<unknown> {
  const own = new AbortController();
  const passOn = (): void => own.abort(signal?.reason);
  let failure: { error: unknown } | undefined;
  const listen = (news: News): void => {
    try {
      if (own.signal.aborted) return;
      if ("step" in news) onStep?.(news.step);
      else onProgress?.(news.progress);
    } catch (error) {
      failure = { error };
      own.abort();
    }
  };
  if (signal?.aborted) passOn();
  signal?.addEventListener("abort", passOn);
  try {
    const done = await inTurn(
      "solve",
      (worker) => worker.solve(order, (onProgress ?? onStep) && proxy(listen)),
      own.signal,
    );
    return done?.result;
  } catch (error) {
    throw failure ? failure.error : error;
  } finally {
    signal?.removeEventListener("abort", passOn);
  }
}

/** It holds on to the problem, to have it solved again if the worker has dropped the result. */
function askerFor(order: Order): (query: string, given: unknown[], control?: Abortable) => Promise<unknown> {
  return async (query, given, control) => {
    const signal = control?.signal;
    checkControl({ signal });
    return inTurn(
      "question",
      async (worker) => {
        const ask = (): Promise<{ answer: unknown } | undefined> => worker.ask(order.id, query, given);
        return ((await ask()) ?? ((await worker.solve(order)) && (await ask())))?.answer;
      },
      signal,
    );
  };
}

export async function solve<Name extends keyof Jobs>(
  job: Name,
  problem: ProblemOf<Jobs[Name]>,
  control: Listening,
): Promise<[ReturnType<Jobs[Name]>["result"], Ask<QueriesOf<Jobs[Name]>>]> {
  checkControl(control);
  const order = { id: ++lastId, job, problem, wantsSteps: control.onStep !== undefined };
  const result = (await solveListening(order, control)) as { report: { notes?: string[] } };
  if (result.report.notes) result.report.notes = result.report.notes.map(inScriptTerms);
  return [result, askerFor(order)] as never;
}
