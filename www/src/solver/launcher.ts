/** Where the solver's worker and its modules come from. The page and the package differ only in that. */

import type { Endpoint } from "comlink";

import type { ModuleFiles } from "../protocol/types";

/** More threads gain little at the sizes that fit into a module's memory. */
const MAX_THREADS = 8;

export interface Spawned extends Endpoint {
  terminate: () => unknown;
}

export interface Launcher {
  spawn: (onFailure: () => void) => Spawned;
  /** Missing where threads cannot work. */
  threaded?: (() => { files: ModuleFiles; threads: number }) | undefined;
  plain: () => ModuleFiles | Promise<ModuleFiles>;
  /** What to say if neither starts. */
  advice: string;
}

export function poolSize(asked = 0): number {
  return Math.max(1, Math.min(Math.round(asked) || navigator.hardwareConcurrency || 1, MAX_THREADS));
}

export function watched(worker: Worker, onFailure: () => void): Spawned {
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    onFailure();
  });
  return worker;
}
