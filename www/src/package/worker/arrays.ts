/** Arrays into the library and out of it. */

import { classified, isKind, SolverError } from "../../protocol/errors";
import type { ReadOptions, Source } from "../../protocol/types";
import { type Library, withFreed } from "../../worker/library";
import type { Grid, NumberArray, Pixels } from "../data";

export interface TypedGrid extends Grid<NumberArray> {
  /** NumPy's name for its numbers. */
  dtype: string;
}

/** A picture or a volume that has been checked. */
export interface Given {
  name: string;
  content: TypedGrid | Pixels;
  reading: Pick<ReadOptions, "range" | "spacing">;
}

export function valueCount({ content }: Given): number {
  return "values" in content
    ? content.shape.reduce((product, along) => product * along)
    : content.width * content.height;
}

/** An array that outlives a solve waits for a full collection, which is rare. Moved into a new one, it goes with the next. */
function discard({ buffer }: NumberArray): void {
  structuredClone(buffer, { transfer: [buffer] });
}

function read(library: Library, { name, content, reading }: Given, asMasses: boolean): Source {
  try {
    return withFreed(new library.Reader({ ...reading, as_masses: asMasses }), (reader) => {
      if ("values" in content)
        reader.addArray(name, new Uint8Array(content.values.buffer), content.dtype, Uint32Array.from(content.shape));
      else reader.addImage(name, content as ImageData);
      discard("values" in content ? content.values : content.data);
      return reader.finish();
    });
  } catch (thrown) {
    const error = classified(thrown);
    if (!isKind(error, "picture", "too-large", "setting", "argument")) throw thrown;
    // The library knows arrays only from files.
    const problem = (error.kind === "picture" ? error.detail : error.message).replace("the .npy array", "it");
    throw new SolverError(error.kind, `${name}: ${problem}`, problem, error.setting);
  }
}

/** It uses up the values. With `asMasses` it is an input of a distance, which may be a vector. */
export function withSource<T>(library: Library, given: Given, use: (source: Source) => T, asMasses = false): T {
  return withFreed(read(library, given, asMasses), use);
}

/** From a file of doubles as the library writes it. */
export function gridOfNpy(file: Uint8Array): Grid {
  const start = 10 + new DataView(file.buffer, file.byteOffset).getUint16(8, true);
  const counts = /\(([^)]*)\)/.exec(new TextDecoder().decode(file.subarray(10, start)))?.[1] ?? "";
  return { values: new Float64Array(file.slice(start).buffer), shape: counts.split(",").map(Number) };
}

export function inRows<Values extends NumberArray>(values: Values, columns: number): Grid<Values> {
  return { values, shape: [values.length / columns, columns] };
}

export function gridOfRows(rows: number[][]): Grid {
  return inRows(Float64Array.from(rows.flat()), rows[0]?.length ?? 1);
}

export function pixelsOf({ data, width, height }: Pixels): Pixels {
  return { data, width, height };
}
