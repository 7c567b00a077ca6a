/** One life of the solver's worker. */

import { proxy, type Remote, wrap } from "comlink";

import { keepErrorKinds } from "../protocol/errors";
import { after } from "../ui/timing";
import type { Entry, Start, Started } from "../worker/main";
import SolverWorker from "../worker/main?worker";
import { served } from "./addresses";

/** More threads gain little at the sizes that the page solves. */
const MAX_THREADS = 8;
const POOL_PATIENCE_MS = 5000;

keepErrorKinds();

export interface Connection {
  remote: Remote<Started>;
  threads: number;
  /** Only with shared memory can a running solve be told to stop. */
  setCancelled: ((isCancelled: boolean) => void) | undefined;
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
    // WebKit lets WebAssembly run on after its worker is ended, or its page is gone.
    const stop = (): unknown => crashed && Atomics.store(crashed, 0, 2);
    const onHide = ({ persisted }: PageTransitionEvent): unknown => persisted || stop();
    addEventListener("pagehide", onHide);
    void ended.then(() => {
      clearInterval(watch);
      removeEventListener("pagehide", onHide);
      stop();
    });
    // A worker that is killed sends no event, but its lock comes free.
    if (await remote.holdsLock) navigator.locks.request(lock, end).catch(() => undefined);
    const setCancelled = (isCancelled: boolean): void => {
      if (!pool || !crashed) return;
      // The worker reads the first flag between steps. The second reaches into a factorisation.
      Atomics.store(pool.cancel, 0, Number(isCancelled));
      Atomics.compareExchange(crashed, 0, isCancelled ? 0 : 2, isCancelled ? 2 : 0);
    };
    return { remote, threads: await remote.threads, setCancelled: pool && setCancelled, ended, end };
  } catch (error) {
    end();
    throw error;
  }
}

async function openThreaded(): Promise<Connection> {
  const asked =
    Math.round(Number(new URLSearchParams(location.search).get("threads"))) || navigator.hardwareConcurrency || 1;
  const threads = Math.max(1, Math.min(asked, MAX_THREADS));
  return open(served("threads"), { threads, cancel: new Int32Array(new SharedArrayBuffer(4)) });
}

async function openPlain(): Promise<Connection> {
  return open(
    SOLVER_FOLDER === null
      ? { module: (await import("../../wasm/plain/brenier_bg.wasm?url")).default }
      : served("plain"),
  );
}

let threadsMayWork = crossOriginIsolated && SOLVER_FOLDER !== null;

/** With threads or without, as preferred, and otherwise in the other way. */
export async function connect(prefersThreads: boolean): Promise<Connection> {
  const tryThreads = async (): Promise<Connection | undefined> => {
    const threaded = threadsMayWork ? await openThreaded().catch(() => undefined) : undefined;
    threadsMayWork = threaded !== undefined;
    return threaded;
  };
  try {
    return (prefersThreads ? await tryThreads() : undefined) ?? (await openPlain());
  } catch (error) {
    const threaded = await tryThreads();
    if (threaded) return threaded;
    throw new Error(`The solver could not start (${String(error)}). It needs a browser from 2023 or later.`, {
      cause: error,
    });
  }
}
