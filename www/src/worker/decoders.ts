/** The decoders' worker. It lives for one opening, since the memory that it takes never shrinks. */

import { expose, transfer } from "comlink";

import type * as Bindings from "../../wasm/decoders/brenier";
import { keepErrorKinds } from "../protocol/errors";
import type { Decoded, ModuleFiles, ReadOptions } from "../protocol/types";

let decoders: typeof Bindings | undefined;

function handedOver(decode: (own: typeof Bindings) => Decoded): Decoded {
  if (!decoders) throw new Error("The decoders have not started.");
  const decoded = decode(decoders);
  return transfer(decoded, [decoded.bytes.buffer]);
}

const entry = {
  async start({ module, bindings = "" }: ModuleFiles): Promise<void> {
    const loaded = (await (SOLVER_FOLDER === null
      ? import("../../wasm/decoders/brenier")
      : import(/* @vite-ignore */ bindings))) as typeof Bindings;
    await loaded.default({ module_or_path: module });
    decoders = loaded;
  },

  decode: (file: ArrayBuffer, options: ReadOptions): Decoded =>
    handedOver((own) => own.decode(new Uint8Array(file), options)),

  withProfile: (file: ArrayBuffer, stored: ImageData, options: ReadOptions): Decoded =>
    handedOver((own) => own.withProfile(new Uint8Array(file), stored, options)),
};

export type Entry = typeof entry;

keepErrorKinds();
expose(entry);
