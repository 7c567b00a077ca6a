/**
 * Checks what callers give, who may have no type checker. All is copied at once, so that they can fill the same array
 * again while a call waits for its turn.
 */

import type { Input, InputGrid, NumberArray, Pixels, PointList } from "./data";
import { BrenierError } from "./errors";
import type { Given, TypedGrid } from "./worker/arrays";

/** As in a `.npy` file. */
const MOST_VALUES = 2 ** 26;

/** By their tags, which also hold for the arrays of another frame. Each has its class, and NumPy's name for its numbers. */
const ARRAYS: Record<string, [new (values: ArrayLike<number>) => NumberArray, string]> = {
  Array: [Float64Array, "<f8"],
  Float64Array: [Float64Array, "<f8"],
  Float32Array: [Float32Array, "<f4"],
  Int32Array: [Int32Array, "<i4"],
  Int16Array: [Int16Array, "<i2"],
  Int8Array: [Int8Array, "|i1"],
  Uint32Array: [Uint32Array, "<u4"],
  Uint16Array: [Uint16Array, "<u2"],
  Uint8Array: [Uint8Array, "|u1"],
  Uint8ClampedArray: [Uint8Array, "|u1"],
};

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
const isList = (value: unknown): value is ArrayLike<unknown> => tagOf(value) in ARRAYS;
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) > 0;
const listed = (numbers: readonly unknown[]): string => `[${numbers.join(", ")}]`;
const shown = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

function refuse(problem: string): never {
  throw new BrenierError("argument", problem);
}

function checkedShape(name: string, shape: unknown, length: number, perEntry = 1): number[] {
  const counts = (isList(shape) ? Array.from(shape) : []) as number[];
  if (counts.length === 0 || !counts.every(isCount))
    refuse(
      `${name} needs a shape of positive whole numbers, such as [64, 64], and has ${isList(shape) ? listed(counts) : shown(shape)}`,
    );
  const count = counts.reduce((product, along) => product * along);
  if (count > MOST_VALUES)
    throw new BrenierError(
      "too-large",
      `${name} is too large: its shape ${listed(counts)} is past the limit of ${MOST_VALUES} values`,
    );
  if (length !== count * perEntry)
    refuse(
      `${name} has the wrong length: its shape ${listed(counts)} needs ${count * perEntry} values, and it has ${length}`,
    );
  return counts;
}

function placeOf(index: number, shape: number[]): string {
  const stride = (axis: number): number => shape.slice(axis + 1).reduce((product, along) => product * along, 1);
  return listed(shape.map((along, axis) => Math.floor(index / stride(axis)) % along));
}

/** Of finite numbers, which are at least `least`. */
function checkedGrid(name: string, { values, shape }: InputGrid, least: number): TypedGrid {
  const [Copy, dtype] =
    ARRAYS[tagOf(values)] ??
    refuse(`${name} needs its values as a typed array or an array of numbers, and has ${tagOf(values)}`);
  const counts = checkedShape(name, shape, values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (Number.isFinite(value) && value >= least) continue;
    const found = `${shown(value)} at ${placeOf(index, counts)}`;
    const problem = Number.isFinite(value)
      ? `a negative value, ${found}, which cannot be a mass; shift the values, or give it a range`
      : `${found}, but all its values must be finite numbers`;
    throw new BrenierError("picture", `${name} has ${problem}`);
  }
  return { values: new Copy(values), shape: counts, dtype };
}

function checkedPixels(name: string, { data, width, height }: Pixels): Pixels {
  if (ARRAYS[tagOf(data)]?.[0] !== Uint8Array) refuse(`${name} needs its data as bytes, and has ${tagOf(data)}`);
  checkedShape(name, [height, width], data.length, 4);
  return { data: new Uint8ClampedArray(data), width, height };
}

/** Errors and notes call it by `name`. */
export function checkedInput(name: string, input: Input): Given {
  if (!isObject(input) || isList(input) || !("values" in input || "data" in input))
    refuse(`${name} must be {values, shape} or an ImageData, and is ${tagOf(input)}`);
  const { range, spacing } = input as InputGrid;
  const reading = copied(name, { range, spacing });
  if (!("values" in input)) return { name, reading, content: checkedPixels(name, input) };
  return { name, reading, content: checkedGrid(name, input, range?.length ? -Infinity : 0) };
}

export function checkedInputs(inputs: readonly Input[]): Given[] {
  if (!Array.isArray(inputs)) refuse(`inputs must be an array of pictures or volumes, and is ${tagOf(inputs)}`);
  return Array.from(inputs, (input: Input, index) => checkedInput(`inputs[${index}]`, input));
}

export function checkedPoints(name: string, points: PointList): number[][] {
  if (Array.isArray(points)) {
    return Array.from(points, (point: unknown, index) => {
      if (!isList(point)) refuse(`${name}[${index}] must be a list of coordinates, and is ${shown(point)}`);
      const coordinates = Array.from(point);
      if (!coordinates.every(Number.isFinite))
        refuse(`${name}[${index}] is ${listed(coordinates)}, but needs finite numbers`);
      return coordinates as number[];
    });
  }
  if (!isObject(points) || isList(points) || !("shape" in points))
    refuse(`${name} must be a list of points or {values, shape}`);
  const { values, shape } = checkedGrid(name, points, -Infinity);
  const [length = 0, dimension = 1] = shape;
  if (shape.length > 2) refuse(`${name} needs the shape [points, dimension], and has ${listed(shape)}`);
  return Array.from({ length }, (_, index) => Array.from(values.subarray(index * dimension, (index + 1) * dimension)));
}

/** As plain objects and arrays, without what is `undefined`. */
export function copied<T>(name: string, value: T): Copied<T> {
  if (isList(value)) return Array.from(value, (item) => copied(name, item)) as Copied<T>;
  if (typeof value === "function" || typeof value === "symbol") refuse(`${name} cannot be a ${typeof value}`);
  if (!isObject(value)) return value as Copied<T>;
  const entries = Object.entries(value).filter(([, own]) => own !== undefined);
  return Object.fromEntries(entries.map(([key, own]) => [key, copied(key, own)])) as Copied<T>;
}

export type Copied<T> = T extends NumberArray
  ? number[]
  : T extends object
    ? { -readonly [Key in keyof T]: Copied<T[Key]> }
    : T;

export function checkedOptions<T extends object>(options: T): T {
  return isObject(options) && !isList(options)
    ? options
    : refuse(`the options must be an object, and are ${shown(options)}`);
}
