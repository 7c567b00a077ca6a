/** The decoders' worker. It lives for one opening, since the memory that it takes never shrinks. */

import { expose, transfer } from "comlink";

import type * as Bindings from "../../wasm/decoders/brenier";
import { keepErrorKinds } from "../protocol/errors";
import type { Decoded, ModuleFiles, ReadOptions } from "../protocol/types";

let decoders: typeof Bindings | undefined;

const entry = {
  async start({ module, bindings = "" }: ModuleFiles): Promise<void> {
    const loaded = (await (SOLVER_FOLDER === null
      ? import("../../wasm/decoders/brenier")
      : import(/* @vite-ignore */ bindings))) as typeof Bindings;
    await loaded.default({ module_or_path: module });
    decoders = loaded;
  },

  decode(file: ArrayBuffer, options: ReadOptions): Decoded {
    if (!decoders) throw new Error("The decoders have not started.");
    const decoded = decoders.decode(new Uint8Array(file), options);
    return transfer(decoded, [decoded.bytes.buffer]);
  },
};

export type Entry = typeof entry;

keepErrorKinds();
expose(entry);
