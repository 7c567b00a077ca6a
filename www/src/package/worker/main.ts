/** Starts the solver's worker for the package. */

import { serve } from "../../worker/server";
import { builtin } from "../node";
import PackageWorker from "./part";

/** Node.js has no such class, and the bindings make their pictures with it. */
class PlainImageData {
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;

  constructor(data: Uint8ClampedArray, width: number) {
    this.data = data;
    this.width = width;
    this.height = data.length / 4 / width;
  }
}

if (!("ImageData" in globalThis)) Object.assign(globalThis, { ImageData: PlainImageData });

serve(
  (bindings) => import(bindings),
  { package: PackageWorker },
  builtin?.("node:worker_threads").parentPort ?? undefined,
);
