/** What the worker's parts need to call the library. */

import { releaseProxy } from "comlink";

import type * as Bindings from "../../wasm/threads/brenier";
import type { Progress } from "../protocol/types";

type PoolExports = "initThreadPool" | "wbg_rayon_PoolBuilder" | "wbg_rayon_start_worker";

/** What the solvers with and without threads have in common. */
export type Library = Omit<typeof Bindings, PoolExports | "initSync" | "default"> & {
  default: (options: { module_or_path: Bindings.InitInput }) => Promise<{ memory: WebAssembly.Memory }>;
};

/** Runs a solve that the page can cancel. `undefined` if it has. */
export type Cancellable = <T>(
  solve: (goesOn: (progress: Progress) => boolean) => T,
  observe?: (progress: Progress) => void,
) => T | undefined;

/** Frees an object of the library after one use. */
export function withFreed<T extends { free: () => void }, R>(object: T, use: (object: T) => R): R {
  let hasTrapped = false;
  try {
    return use(object);
  } catch (error) {
    hasTrapped = error instanceof WebAssembly.RuntimeError;
    throw error;
  } finally {
    // A trap leaves the object borrowed. Freeing it would fail, and hide the trap.
    if (!hasTrapped) object.free();
  }
}

/** Closes the channel of a callback into the page. The garbage collector would do it at any later time, with messages. */
export function release(callback: object): void {
  (callback as { [releaseProxy]?: () => void })[releaseProxy]?.();
}

export function present<T>(result: T | undefined): T {
  if (!result) throw new Error("There is no result yet.");
  return result;
}

export function blob(bytes: Uint8Array, type = ""): Blob {
  return new Blob([bytes as Uint8Array<ArrayBuffer>], { type });
}
