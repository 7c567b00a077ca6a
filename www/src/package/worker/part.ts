/** The package's part of the solver's worker. It runs the jobs, and keeps the latest results for later questions. */

import type { Progress } from "../../protocol/types";
import { release } from "../../worker/library";
import type { Workshop } from "../../worker/workshop";
import type { FlowStep } from "../data";
import { JOBS } from "./jobs/index";
import type { Bench, Done, Kept } from "./kept";

/** The caller's side can have any result solved again, so these are only a cache, and nobody has to free them. */
const MOST_KEPT = { results: 16, bytes: 200e6 };
const PROGRESS_INTERVAL_MS = 30;

export type News = { progress: Progress } | { step: FlowStep };

export interface Order {
  /** Names the result. */
  id: number;
  job: keyof typeof JOBS;
  /** The job's arguments after the first. */
  problem: unknown[];
  wantsSteps: boolean;
}

export default class PackageWorker {
  readonly #shop: Workshop;
  /** From the least recently used on. */
  readonly #kept = new Map<number, Kept>();

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** `undefined` if it was cancelled. `listen` has heard all news by the time that it ends. */
  async solve(
    { id, job, problem, wantsSteps }: Order,
    listen?: (news: News) => unknown,
  ): Promise<{ result: unknown } | undefined> {
    const { library, cancellable } = this.#shop;
    let heard: unknown;
    let dueAt = 0;
    const tellProgress = (progress: Progress): void => {
      if (!listen || performance.now() < dueAt) return;
      dueAt = performance.now() + PROGRESS_INTERVAL_MS;
      heard = listen({ progress });
    };
    const tellStep = listen && wantsSteps ? (step: FlowStep) => void (heard = listen({ step })) : undefined;
    const run = JOBS[job] as (bench: Bench, ...problem: unknown[]) => Done;
    try {
      this.#makeRoom();
      const done = cancellable((goesOn) => run({ library, goesOn, tellStep }, ...problem), tellProgress);
      if (done?.kept) this.#kept.set(id, done.kept);
      return done && { result: done.result };
    } finally {
      await heard;
      if (listen) release(listen);
    }
  }

  /** `undefined` if that result is no longer kept. */
  ask(id: number, query: string, given: unknown[]): { answer: unknown } | undefined {
    const kept = this.#kept.get(id);
    if (!kept) return undefined;
    this.#kept.delete(id);
    this.#kept.set(id, kept);
    return { answer: (kept.queries as Record<string, (...given: unknown[]) => unknown>)[query]?.(...given) };
  }

  #makeRoom(): void {
    let bytes = [...this.#kept.values()].reduce((sum, kept) => sum + kept.bytes, 0);
    for (const [id, kept] of this.#kept) {
      if (this.#kept.size < MOST_KEPT.results && bytes <= MOST_KEPT.bytes) return;
      this.#kept.delete(id);
      bytes -= kept.bytes;
      kept.free();
    }
  }
}
