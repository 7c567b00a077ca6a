/** One life of the solver's worker. */

import { proxy, type Remote, wrap } from "comlink";

import { keepErrorKinds } from "../protocol/errors";
import { after } from "../ui/timing";
import type { Entry, Start, Started } from "../worker/main";
import SolverWorker from "../worker/main?worker";

/** More threads gain little at the sizes that the page solves. */
const MAX_THREADS = 8;
const POOL_PATIENCE_MS = 5000;

keepErrorKinds();

export interface Connection {
  remote: Remote<Started>;
  threads: number;
  /** Only with shared memory can a running solve be told to stop. */
  cancel: Int32Array | undefined;
  /** Resolves when the worker has died or was ended. */
  ended: Promise<void>;
  end: () => void;
}

async function open(files: Start["files"], pool?: Start["pool"]): Promise<Connection> {
  const worker = new SolverWorker();
  let end = (): void => undefined;
  const ended = new Promise<void>((resolve) => (end = resolve)).then(() => worker.terminate());
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    end();
  });
  try {
    // The pool has no timeout of its own. Ours starts after the download, which may be slow.
    let hasStarted = false;
    const onLoaded = (): void => void after(POOL_PATIENCE_MS).then(() => hasStarted || end());
    const lock = `brenier ${Math.random()}`;
    const remote = await Promise.race([wrap<Entry>(worker)({ files, pool, lock }, proxy(onLoaded)), ended]);
    if (!remote) throw new Error("its worker did not answer");
    hasStarted = true;

    const crashed = await remote.crashed;
    const watch = setInterval(() => crashed && Atomics.load(crashed, 0) === 1 && end(), 200);
    void ended.then(() => clearInterval(watch));
    // A worker that is killed sends no event, but its lock comes free.
    if (await remote.holdsLock) navigator.locks.request(lock, end).catch(() => undefined);
    return { remote, threads: await remote.threads, cancel: pool?.cancel, ended, end };
  } catch (error) {
    end();
    throw error;
  }
}

function served(folder: string): Start["files"] {
  const address = (name: string): string => new URL(`${folder}/${name}`, document.baseURI).href;
  return { module: address("brenier_bg.wasm"), bindings: address("brenier.js") };
}

async function openThreaded(folder: string): Promise<Connection> {
  const asked =
    Math.round(Number(new URLSearchParams(location.search).get("threads"))) || navigator.hardwareConcurrency || 1;
  const threads = Math.max(1, Math.min(asked, MAX_THREADS));
  return open(served(`${folder}/threads`), { threads, cancel: new Int32Array(new SharedArrayBuffer(4)) });
}

async function openPlain(): Promise<Connection> {
  return open(
    SOLVER_FOLDER === null
      ? { module: (await import("../../wasm/plain/brenier_bg.wasm?url")).default }
      : served(`${SOLVER_FOLDER}/plain`),
  );
}

let threadsMayWork = crossOriginIsolated;

/** With threads if they can be had, and otherwise without. */
export async function connect(): Promise<Connection> {
  const threaded =
    SOLVER_FOLDER !== null && threadsMayWork ? await openThreaded(SOLVER_FOLDER).catch(() => undefined) : undefined;
  threadsMayWork = threaded !== undefined;
  try {
    return threaded ?? (await openPlain());
  } catch (error) {
    throw new Error(`The solver could not start (${String(error)}). It needs a browser from 2023 or later.`, {
      cause: error,
    });
  }
}
