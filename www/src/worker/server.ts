/** The solver's worker, for the page and for the package. */

import { type Endpoint, expose, proxy, type ProxyMarked } from "comlink";

import type * as Threaded from "../../wasm/threads/brenier";
import { classified, isKind, keepErrorKinds } from "../protocol/errors";
import type { ModuleFiles, Plan, PointProblem } from "../protocol/types";
import { GifWorker } from "./gif";
import { type Cancellable, type Library, release } from "./library";
import { Sources } from "./sources";
import { TransportWorker } from "./transport";
import type { Workshop } from "./workshop";

/** What a front runs in the worker besides, each under a name. */
export type Parts = Record<string, new (shop: Workshop) => object>;

/** Loads the bindings of a solver. */
export type Load = (bindings: string) => Promise<Library>;

export interface Start {
  files: ModuleFiles;
  /** For the threaded solver. The flag stops a solve when it holds 1. */
  pool?: { threads: number; cancel: Int32Array };
  /** A lock to hold for as long as the worker lives. */
  lock: string | undefined;
}

export interface Started {
  threads: number;
  /** Turns 1 if a thread of the pool panics or runs out of memory. Storing 2 stops every solve. */
  crashed: Int32Array | undefined;
  holdsLock: boolean;
  sources: Sources & ProxyMarked;
  transport: TransportWorker & ProxyMarked;
  gif: GifWorker & ProxyMarked;
  /** By their names, such as `places/blend`. */
  parts: Record<string, object> & ProxyMarked;
  /** For small problems, which are not worth cancelling. */
  plan: (problem: PointProblem) => Plan;
  memoryBytes: () => number;
}

function hold(lock: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    navigator.locks.request(lock, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
}

async function start(
  load: Load,
  parts: Parts,
  { files, pool, lock }: Start,
  onLoaded: () => void,
): Promise<Started & ProxyMarked> {
  const library = await load(files.bindings ?? "");
  const { memory } = await library.default({ module_or_path: files.module });
  onLoaded();
  release(onLoaded);
  if (pool) await (library as typeof Threaded).initThreadPool(pool.threads);

  const isCancelled = (): boolean => pool !== undefined && Atomics.load(pool.cancel, 0) === 1;
  const cancellable: Cancellable = (solve, observe = () => undefined) => {
    try {
      return solve((progress) => {
        observe(progress);
        return !isCancelled();
      });
    } catch (error) {
      if (isKind(classified(error), "cancelled") && isCancelled()) return undefined;
      throw error;
    } finally {
      release(observe);
    }
  };
  const shop = { library, cancellable, sources: new Sources(library) };
  return proxy({
    threads: library.threadCount(),
    crashed: pool && new Int32Array(memory.buffer, library.watchPool(), 1),
    holdsLock: lock !== undefined && (await hold(lock)),
    sources: proxy(shop.sources),
    transport: proxy(new TransportWorker(shop)),
    gif: proxy(new GifWorker(library)),
    parts: proxy(Object.fromEntries(Object.entries(parts).map(([name, Part]) => [name, new Part(shop)]))),
    plan: (problem: PointProblem) => library.planPoints(problem),
    memoryBytes: () => memory.buffer.byteLength,
  });
}

export type Entry = (order: Start, onLoaded: () => void) => Promise<Started & ProxyMarked>;

export function serve(load: Load, parts: Parts, endpoint?: Endpoint): void {
  const entry: Entry = (order, onLoaded) => start(load, parts, order, onLoaded);
  keepErrorKinds();
  expose(entry, endpoint);
}
