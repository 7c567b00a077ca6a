/** The data that go into the package's calls and come out of them. */

import type { Progress } from "../protocol/types";

export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Int16Array
  | Int8Array
  | Uint32Array
  | Uint16Array
  | Uint8Array
  | Uint8ClampedArray;

/** Numbers in NumPy's order: the last axis runs fastest. A picture's rows run from the top down. */
export interface Grid<Values = Float64Array> {
  values: Values;
  shape: number[];
}

/** The fields of an `ImageData`: red, green, blue and alpha for each pixel. */
export interface Pixels {
  data: Uint8ClampedArray | Uint8Array;
  width: number;
  height: number;
}

/** An `ImageData`, or its fields where there is no such class. */
export type Drawing = typeof globalThis extends { ImageData: { prototype: infer Own } } ? Own : Pixels;

/** Of shape `[rows, columns]` or `[slices, rows, columns]`. It is read as the command reads a `.npy` file. */
export interface InputGrid {
  values: NumberArray | readonly number[];
  shape: readonly number[];
  /** The two values that become the tones 0 and 1. With it, negative values are taken too. */
  range?: readonly number[];
  /** The sides of a pixel or a voxel, as x, y and z. */
  spacing?: readonly number[];
}

/** A picture or a volume. */
export type Input = InputGrid | Pixels;

/** A list of points, or their coordinates in the shape `[points, dimension]`. */
export type PointList = readonly (readonly number[] | NumberArray)[] | Pick<InputGrid, "values" | "shape">;

export interface Abortable {
  /** Rejects the call at once, and stops its work. */
  signal?: AbortSignal | undefined;
}

export interface Control extends Abortable {
  /** Hears of the first iteration, and then of about thirty a second. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface FlowStep {
  /** From 0 for the start, up to `steps`. */
  step: number;
  steps: number;
  masses: Grid;
}
