import { type Remote, wrap } from "comlink";

import type { Studio } from "./studio";
import type { Start } from "./worker";

/** More threads gain little at the sizes that the page solves. */
const MAX_THREADS = 8;

/** The page's handle on the worker. */
export interface Solver {
  threads: number;
  studio: Remote<Studio>;
  memoryBytes: () => Promise<number>;
  setCancelled: (isCancelled: boolean) => void;
}

export async function startSolver(): Promise<Solver> {
  if (!crossOriginIsolated) {
    throw new Error("This host does not send the headers that threads need. Serve the page with ./build.sh serve.");
  }
  const asked = Number(new URLSearchParams(location.search).get("threads")) || navigator.hardwareConcurrency;
  const cancel = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const bindings = new URL("wasm/brenier.js", document.baseURI).href;
  const started = await wrap<Start>(worker)(bindings, Math.max(1, Math.min(asked, MAX_THREADS)), cancel);
  return {
    threads: await started.threads,
    studio: started.studio,
    memoryBytes: () => started.memoryBytes(),
    setCancelled: (isCancelled) => Atomics.store(cancel, 0, Number(isCancelled)),
  };
}
