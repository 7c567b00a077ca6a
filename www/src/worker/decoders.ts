/** The decoders' worker. It lives for one opening, since the memory that it takes never shrinks. */

import { expose, transfer } from "comlink";

import type * as Bindings from "../../wasm/decoders/brenier";
import { keepErrorKinds } from "../protocol/errors";
import type { Decoded, ModuleFiles, ReadOptions } from "../protocol/types";

let decoders: typeof Bindings | undefined;

function started(): typeof Bindings {
  if (!decoders) throw new Error("The decoders have not started.");
  return decoders;
}

const handedOver = (decoded: Decoded): Decoded => transfer(decoded, [decoded.bytes.buffer]);

const entry = {
  async start({ module, bindings = "" }: ModuleFiles): Promise<void> {
    const loaded = (await (SOLVER_FOLDER === null
      ? import("../../wasm/decoders/brenier")
      : import(/* @vite-ignore */ bindings))) as typeof Bindings;
    await loaded.default({ module_or_path: module });
    decoders = loaded;
  },

  decode: (file: ArrayBuffer, options: ReadOptions): Decoded =>
    handedOver(started().decode(new Uint8Array(file), options)),

  withProfile: (file: ArrayBuffer, stored: ImageData, options: ReadOptions): Decoded =>
    handedOver(started().withProfile(new Uint8Array(file), stored, options)),

  profileMatters: (file: ArrayBuffer): boolean => started().profileMatters(new Uint8Array(file)),
};

export type Entry = typeof entry;

keepErrorKinds();
expose(entry);
