/** The solver's worker. */

import { expose, proxy, type ProxyMarked } from "comlink";

import type * as Threaded from "../../wasm/threads/brenier";
import { classified, isKind, keepErrorKinds } from "../protocol/errors";
import type { ModuleFiles, Plan, PointProblem } from "../protocol/types";
import { GifWorker } from "./gif";
import { type Cancellable, type Library, release } from "./library";
import { Sources } from "./sources";
import { TransportWorker } from "./transport";
import type { Workshop } from "./workshop";

/** The places' and the lessons' own code. No list names it, so a new one changes nothing here. */
const PARTS = import.meta.glob<new (shop: Workshop) => object>("../{places,lessons}/*/worker.ts", {
  eager: true,
  import: "default",
});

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
  sources: Sources & ProxyMarked;
  transport: TransportWorker & ProxyMarked;
  gif: GifWorker & ProxyMarked;
  /** By their folders, such as `places/blend`. */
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
  const parts = Object.entries(PARTS).map(
    ([path, Part]) => [path.split("/").slice(1, 3).join("/"), new Part(shop)] as const,
  );
  return proxy({
    threads: library.threadCount(),
    crashed: pool && new Int32Array(memory.buffer, library.watchPool(), 1),
    holdsLock: await hold(lock),
    sources: proxy(shop.sources),
    transport: proxy(new TransportWorker(shop)),
    gif: proxy(new GifWorker(library)),
    parts: proxy(Object.fromEntries(parts)),
    plan: (problem: PointProblem) => library.planPoints(problem),
    memoryBytes: () => memory.buffer.byteLength,
  });
}

export type Entry = typeof start;

keepErrorKinds();
expose(start);
