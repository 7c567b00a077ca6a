/**
 * Starts the worker in a browser or in Node.js. Its scripts are held as text, where no bundler rewrites them and no rule
 * on origins keeps them from starting. Only the compiled modules are files.
 */

import { transferHandlers } from "comlink";

import type { ModuleFiles } from "../protocol/types";
import { type Launcher, poolSize, watched } from "../solver/launcher";
import { type Builtin, builtin, type NodeWorker } from "./node";

/** The build fills this in: the text of the worker, and of each solver's bindings. */
declare const PACKAGE_SCRIPTS: Record<"worker" | "threads" | "plain", string>;

export interface PackageLauncher extends Launcher {
  /** Only a busy worker may keep a program from ending. */
  setBusy?: (isBusy: boolean) => void;
}

/** Bundlers find the files by these very expressions. */
function moduleAddress(kind: "threads" | "plain"): URL {
  const { href } =
    kind === "threads"
      ? new URL("./wasm/threads/brenier_bg.wasm", import.meta.url)
      : new URL("./wasm/plain/brenier_bg.wasm", import.meta.url);
  // Before version 8, Vite's dev server moves this script to its cache, and leaves the files behind.
  return new URL(href.replace("/node_modules/.vite/deps/wasm/", "/node_modules/brenier/wasm/"));
}

function browserLauncher(): PackageLauncher {
  const addresses: Partial<typeof PACKAGE_SCRIPTS> = {};
  const script = (name: keyof typeof PACKAGE_SCRIPTS): string =>
    (addresses[name] ??= URL.createObjectURL(new Blob([PACKAGE_SCRIPTS[name]], { type: "text/javascript" })));
  const files = (kind: "threads" | "plain"): ModuleFiles => ({
    module: moduleAddress(kind).href,
    bindings: script(kind),
  });
  return {
    spawn: (onFailure) => watched(new Worker(script("worker")), onFailure),
    threaded: globalThis.crossOriginIsolated ? () => ({ files: files("threads"), threads: poolSize() }) : undefined,
    plain: () => files("plain"),
    advice: `It needs a browser from 2023 or later, ${moduleAddress("plain").href}, and a content security policy that allows blob: scripts and WebAssembly.`,
  };
}

const NODE_WORKER = {
  eval: true,
  // The program's own flags, such as --input-type, are not for the worker.
  execArgv: [],
  // So that the arrays of past calls are soon collected.
  resourceLimits: { maxYoungGenerationSizeMb: 2 },
};

/** The channels that Comlink opens to the worker would keep the program running. */
function detachChannels(): void {
  const usual = transferHandlers.get("proxy");
  if (!usual) throw new Error("Comlink has no handler for proxies.");
  const deserialize = (port: unknown): unknown => {
    const remote = usual.deserialize(port);
    (port as { unref: () => void }).unref();
    return remote;
  };
  transferHandlers.set("proxy", { ...usual, deserialize });
}

function nodeLauncher(builtin: Builtin): PackageLauncher {
  let current: NodeWorker | undefined;
  let module: WebAssembly.Module | undefined;
  detachChannels();
  return {
    spawn(onFailure) {
      const worker = new (builtin("node:worker_threads").Worker)(PACKAGE_SCRIPTS.worker, NODE_WORKER);
      const events = new EventTarget();
      worker.on("message", (data) => events.dispatchEvent(new MessageEvent("message", { data })));
      worker.on("error", onFailure);
      worker.on("exit", onFailure);
      current = worker;
      return Object.assign(events, {
        postMessage: worker.postMessage.bind(worker),
        terminate: () => worker.terminate(),
      });
    },
    async plain() {
      const address = moduleAddress("plain");
      module ??= await WebAssembly.compile(await builtin("node:fs/promises").readFile(address));
      return { module, bindings: new URL("brenier.js", address).href };
    },
    setBusy: (isBusy) => (isBusy ? current?.ref() : current?.unref()),
    advice: "It needs the package's files as they were installed, so keep it out of a bundle for Node.js.",
  };
}

export function launcher(): PackageLauncher {
  return builtin ? nodeLauncher(builtin) : browserLauncher();
}
