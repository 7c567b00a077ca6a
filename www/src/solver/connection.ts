/** One life of the solver's worker. */

import { proxy, type Remote, wrap } from "comlink";

import { keepErrorKinds } from "../protocol/errors";
import type { Entry, Start, Started } from "../worker/server";
import type { Launcher } from "./launcher";

const POOL_PATIENCE_MS = 5000;

keepErrorKinds();

export interface Connection {
  /** Only to be held. Once it is collected, Comlink closes its port, and a worker of Node.js that is starting would end. */
  entry: Remote<Entry>;
  remote: Remote<Started>;
  threads: number;
  /** Only with shared memory can a running solve be told to stop. */
  setCancelled: ((isCancelled: boolean) => void) | undefined;
  /** Resolves when the worker has died or was ended. */
  ended: Promise<void>;
  end: () => void;
}

/** Ends the worker if a thread of its pool traps, and stops the pool when the worker has ended. */
function watchPool(crashed: Int32Array, ended: Promise<void>, end: () => void): void {
  const watch = setInterval(() => Atomics.load(crashed, 0) === 1 && end(), 200);
  // WebKit lets WebAssembly run on after its worker is ended, or its page is gone.
  const stop = (): unknown => Atomics.store(crashed, 0, 2);
  const onHide = ({ persisted }: PageTransitionEvent): unknown => persisted || stop();
  addEventListener("pagehide", onHide);
  void ended.then(() => {
    clearInterval(watch);
    removeEventListener("pagehide", onHide);
    stop();
  });
}

async function open(launcher: Launcher, files: Start["files"], pool?: Start["pool"]): Promise<Connection> {
  let end = (): void => undefined;
  const ending = new Promise<void>((resolve) => (end = resolve));
  const worker = launcher.spawn(end);
  const ended = ending.then(() => void worker.terminate());
  const entry = wrap<Entry>(worker);
  let isStarting = true;
  let patience: number | undefined;
  // The pool has no timeout of its own. Ours starts after the download, which may be slow.
  const onLoaded = (): void => {
    if (isStarting) patience = setTimeout(end, POOL_PATIENCE_MS);
  };
  try {
    // A worker that a browser kills sends no event, but its lock comes free.
    const lock = "document" in globalThis ? `brenier ${Math.random()}` : undefined;
    const remote = await Promise.race([entry({ files, pool, lock }, proxy(onLoaded)), ended]).finally(() => {
      isStarting = false;
      clearTimeout(patience);
    });
    if (!remote) throw new Error("its worker did not answer");

    const crashed = await remote.crashed;
    if (crashed) watchPool(crashed, ended, end);
    if (lock && (await remote.holdsLock)) navigator.locks.request(lock, end).catch(() => undefined);
    const setCancelled = (isCancelled: boolean): void => {
      if (!pool || !crashed) return;
      // The worker reads the first flag between steps. The second reaches into a factorisation.
      Atomics.store(pool.cancel, 0, Number(isCancelled));
      Atomics.compareExchange(crashed, 0, isCancelled ? 0 : 2, isCancelled ? 2 : 0);
    };
    return { entry, remote, threads: await remote.threads, setCancelled: pool && setCancelled, ended, end };
  } catch (error) {
    end();
    throw error;
  }
}

let threadsMayWork = true;

async function tryThreads(launcher: Launcher): Promise<Connection | undefined> {
  if (!threadsMayWork || !launcher.threaded) return undefined;
  const { files, threads } = launcher.threaded();
  try {
    return await open(launcher, files, { threads, cancel: new Int32Array(new SharedArrayBuffer(4)) });
  } catch {
    threadsMayWork = false;
    return undefined;
  }
}

/** With threads or without, as preferred, and otherwise in the other way. */
export async function connect(launcher: Launcher, prefersThreads: boolean): Promise<Connection> {
  try {
    return (prefersThreads ? await tryThreads(launcher) : undefined) ?? (await open(launcher, await launcher.plain()));
  } catch (error) {
    const threaded = await tryThreads(launcher);
    if (threaded) return threaded;
    throw new Error(`The solver could not start (${String(error)}). ${launcher.advice}`, { cause: error });
  }
}
