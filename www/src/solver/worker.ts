import { expose, proxy, type ProxyMarked } from "comlink";

import * as plain from "../../wasm/plain/brenier";
import type * as Threaded from "../../wasm/threads/brenier";
import { Laboratory } from "./laboratory";
import { type Cancellable, Studio } from "./studio";
import type { Wasm } from "./types";

export interface Start {
  /** The address of the compiled solver. */
  module: string;
  /** For the threaded solver: the address of its bindings, and a flag that stops a solve when it holds 1. */
  pool?: { bindings: string; threads: number; cancel: Int32Array };
  /** A lock to hold for as long as the worker lives. */
  lock: string;
}

export interface Started {
  threads: number;
  /** Turns 1 if a thread of the pool panics or runs out of memory. */
  crashed: Int32Array | undefined;
  holdsLock: boolean;
  studio: Studio & ProxyMarked;
  laboratory: Laboratory & ProxyMarked;
  memoryBytes: () => number;
}

function hold(lock: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    navigator.locks.request(lock, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
}

async function start({ module, pool, lock }: Start, onLoaded: () => void): Promise<Started & ProxyMarked> {
  const threaded = pool && ((await import(/* @vite-ignore */ pool.bindings)) as typeof Threaded);
  const wasm = (threaded ?? plain) as Wasm;
  const { memory } = await wasm.default({ module_or_path: module });
  onLoaded();
  if (pool) await threaded?.initThreadPool(pool.threads);

  const isCancelled = (): boolean => pool !== undefined && Atomics.load(pool.cancel, 0) === 1;
  const cancellable: Cancellable = (observe, solve) => {
    try {
      return solve((progress) => {
        observe(progress);
        return !isCancelled();
      });
    } catch (error) {
      if (error instanceof Error && error.message === "cancelled" && isCancelled()) return undefined;
      throw error;
    }
  };
  return proxy({
    threads: wasm.threadCount(),
    crashed: pool && new Int32Array(memory.buffer, wasm.watchPool(), 1),
    holdsLock: await hold(lock),
    studio: proxy(new Studio(wasm, cancellable)),
    laboratory: proxy(new Laboratory(wasm, cancellable)),
    memoryBytes: () => memory.buffer.byteLength,
  });
}

export type Entry = typeof start;

expose(start);
