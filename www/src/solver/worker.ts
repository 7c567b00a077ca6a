import { expose, proxy, type ProxyMarked } from "comlink";

import { Studio } from "./studio";
import type { Wasm } from "./types";

export interface Started {
  threads: number;
  studio: Studio & ProxyMarked;
  memoryBytes: () => number;
}

/** Loads the solver and starts its pool. A solve stops when `cancel` holds 1. */
async function start(bindings: string, threads: number, cancel: Int32Array): Promise<Started & ProxyMarked> {
  // The bindings are not bundled, because the pool's workers load them again by their address.
  const wasm = (await import(/* @vite-ignore */ bindings)) as Wasm;
  const { memory } = await wasm.default();
  await wasm.initThreadPool(threads);
  const studio = new Studio(wasm, () => Atomics.load(cancel, 0) === 1);
  return proxy({ threads: wasm.threadCount(), studio: proxy(studio), memoryBytes: () => memory.buffer.byteLength });
}

export type Start = typeof start;

expose(start);
