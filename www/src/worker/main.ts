/** The solver's worker. */

import { expose, proxy, type ProxyMarked } from "comlink";

import type * as Threaded from "../../wasm/threads/brenier";
import { classified, isKind, keepErrorKinds } from "../protocol/errors";
import type { ModuleFiles } from "../protocol/types";
import { DirichletWorker } from "./dirichlet";
import { type Cancellable, type Library, release } from "./library";
import { PointsWorker } from "./points";
import { TransportWorker } from "./transport";

export interface Start {
  files: ModuleFiles;
  /** For the threaded solver. The flag stops a solve when it holds 1. */
  pool?: { threads: number; cancel: Int32Array };
  /** A lock to hold for as long as the worker lives. */
  lock: string;
}

export interface Started {
  threads: number;
  /** Turns 1 if a thread of the pool panics or runs out of memory. Storing 2 stops every solve. */
  crashed: Int32Array | undefined;
  holdsLock: boolean;
  transport: TransportWorker & ProxyMarked;
  points: PointsWorker & ProxyMarked;
  lab: DirichletWorker & ProxyMarked;
  lesson: DirichletWorker & ProxyMarked;
  memoryBytes: () => number;
}

function hold(lock: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    navigator.locks.request(lock, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
}

/** The site bundles neither solver, so it can be built before the plain one is. */
function load(bindings = ""): Promise<Library> {
  return SOLVER_FOLDER === null ? import("../../wasm/plain/brenier") : import(/* @vite-ignore */ bindings);
}

async function start({ files, pool, lock }: Start, onLoaded: () => void): Promise<Started & ProxyMarked> {
  const library = await load(files.bindings);
  const { memory } = await library.default({ module_or_path: files.module });
  onLoaded();
  release(onLoaded);
  if (pool) await (library as typeof Threaded).initThreadPool(pool.threads);

  const isCancelled = (): boolean => pool !== undefined && Atomics.load(pool.cancel, 0) === 1;
  const cancellable: Cancellable = (observe, solve) => {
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
  const transport = new TransportWorker(library, cancellable);
  return proxy({
    threads: library.threadCount(),
    crashed: pool && new Int32Array(memory.buffer, library.watchPool(), 1),
    holdsLock: await hold(lock),
    transport: proxy(transport),
    points: proxy(new PointsWorker(library, cancellable, (key) => transport.source(key))),
    lab: proxy(new DirichletWorker(library, cancellable)),
    lesson: proxy(new DirichletWorker(library, cancellable)),
    memoryBytes: () => memory.buffer.byteLength,
  });
}

export type Entry = typeof start;

keepErrorKinds();
expose(start);
