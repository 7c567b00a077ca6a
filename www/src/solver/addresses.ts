/** Where the site has each compiled module and its bindings. */

import type { ModuleFiles } from "../protocol/types";

export function served(kind: "threads" | "plain" | "decoders"): Required<ModuleFiles> {
  const address = (name: string): string => new URL(`${SOLVER_FOLDER ?? ""}/${kind}/${name}`, document.baseURI).href;
  return { module: address("brenier_bg.wasm"), bindings: address("brenier.js") };
}
