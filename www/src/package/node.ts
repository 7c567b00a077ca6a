/** The little that the package needs of Node.js. It is asked for at run time, since an import would trouble bundlers. */

import type { Endpoint } from "comlink";

export interface NodeWorker {
  on: (event: string, listener: (data: unknown) => void) => void;
  postMessage: Endpoint["postMessage"];
  terminate: () => Promise<number>;
  ref: () => void;
  unref: () => void;
}

interface Builtins {
  "node:fs/promises": { readFile: (path: URL) => Promise<Uint8Array<ArrayBuffer>> };
  "node:worker_threads": {
    Worker: new (source: string, options: object) => NodeWorker;
    parentPort: Endpoint | null;
  };
}

export type Builtin = <Name extends keyof Builtins>(name: Name) => Builtins[Name];

/** `undefined` in a browser. */
export const builtin = (globalThis as { process?: { getBuiltinModule?: Builtin } }).process?.getBuiltinModule;
