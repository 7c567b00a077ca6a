/** A scene's mesh as the tables of four numbers that the shaders look up. */

import type { SceneMesh, Triple } from "../../protocol/types";
import { axesOf, locate } from "../lattice";
import type { FlatMesh } from "./triangles";

export interface Table {
  shape: number[];
  numbers: Float32Array;
}

/** A finer mesh has more nodes than the screen has pixels. */
const MOST_NODES = 1024;
const PLACE_SAMPLES = 256;

function tabulate(shape: number[], fill: (at: Triple, numbers: Float32Array, first: number) => void, width = 4): Table {
  const [columns = 1, rows = 1, layers = 1] = shape;
  const numbers = new Float32Array(width * columns * rows * layers);
  const at = [0, 0, 0] as Triple;
  let first = 0;
  for (at[2] = 0; at[2] < layers; at[2]++)
    for (at[1] = 0; at[1] < rows; at[1]++)
      for (at[0] = 0; at[0] < columns; at[0]++, first += width) fill(at, numbers, first);
  return { shape, numbers };
}

export class MeshTables {
  /** The nodes in use along each axis. */
  readonly shape: Triple;
  readonly #mesh: SceneMesh;
  /** For each axis, what each node in use adds to the number of a node of the mesh. */
  readonly #offsets: number[][];
  readonly #axes: number[][];
  #moves: Table | undefined;

  constructor(mesh: SceneMesh) {
    const [columns, rows] = mesh.shape;
    const axes = axesOf(mesh);
    this.#mesh = mesh;
    this.shape = mesh.shape.map((count) => Math.min(count, MOST_NODES)) as Triple;
    const picks = this.shape.map((length, axis) =>
      Array.from({ length }, (_, own) => Math.round((own * ((mesh.shape[axis] ?? 1) - 1)) / Math.max(1, length - 1))),
    );
    this.#offsets = picks.map((own, axis) => own.map((pick) => pick * ([1, columns][axis] ?? columns * rows)));
    this.#axes = picks.map((own, axis) => own.map((pick) => axes[axis]?.[pick] ?? 0));
  }

  /** The coordinate of each axis's nodes. */
  axes(): Table {
    return tabulate([Math.max(...this.shape)], ([node], numbers, first) =>
      numbers.set(
        this.#axes.map((own) => own[node] ?? 0),
        first,
      ),
    );
  }

  /** For evenly spread shares of each axis, what to add to get that place in a texture of the nodes. */
  nodePlaces(): Table {
    return tabulate([PLACE_SAMPLES], ([sample], numbers, first) => {
      const share = sample / (PLACE_SAMPLES - 1);
      this.#axes.forEach((own, axis) => {
        const [cell, into] = locate(own, (2 * share - 1) * (own.at(-1) ?? 1));
        numbers[first + axis] = (cell + into + 0.5) / own.length - share;
      });
    });
  }

  /** T(x) − x */
  moves(): Table {
    if (this.#moves) return this.#moves;
    const { before, after } = this.#mesh;
    const [columns = [], rows = [], layers = []] = this.#offsets;
    const numbers = new Float32Array(4 * columns.length * rows.length * layers.length);
    let first = 0;
    // Every new map waits for this, so it does without the calls of `tabulate`.
    for (const line of layers.flatMap((layer) => rows.map((row) => layer + row)))
      for (let column = 0; column < columns.length; column++, first += 4)
        for (let axis = 0, node = 3 * (line + (columns[column] ?? 0)); axis < 3; axis++)
          numbers[first + axis] = (after[node + axis] ?? 0) - (before[node + axis] ?? 0);
    return (this.#moves = { shape: this.shape, numbers });
  }

  flat(): FlatMesh {
    const [xs = [], ys = []] = this.#axes;
    const { masses } = this.#mesh;
    const hasAllCells = masses.length === (xs.length - 1) * (ys.length - 1);
    return { axes: [xs, ys], moves: this.moves().numbers, masses: hasAllCells ? masses : undefined };
  }

  /** The trace, the sum of the principal minors and the determinant of the map's derivative, and a node's value. */
  fields(values: Float32Array, factor: number): Table {
    const { after } = this.#mesh;
    const slopes = new Float64Array([1, 0, 0, 0, 1, 0, 0, 0, 1]);
    return tabulate(this.shape, (at, numbers, first) => {
      const node = this.#number(at);
      for (let axis = 0; axis < (this.shape[2] > 1 ? 3 : 2); axis++) {
        const [own = 0, offsets = [], places = []] = [at[axis], this.#offsets[axis], this.#axes[axis]];
        const low = Math.max(0, own - 1);
        const high = Math.min(places.length - 1, own + 1);
        const start = node - (offsets[own] ?? 0);
        const [from, to] = [3 * (start + (offsets[low] ?? 0)), 3 * (start + (offsets[high] ?? 0))];
        const length = (places[high] ?? 1) - (places[low] ?? 0);
        for (let row = 0; row < 3; row++)
          slopes[3 * row + axis] = ((after[to + row] ?? 0) - (after[from + row] ?? 0)) / length;
      }
      const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0] = slopes;
      numbers[first] = a + e + i;
      numbers[first + 1] = a * e - b * d + a * i - c * g + e * i - f * h;
      numbers[first + 2] = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
      numbers[first + 3] = factor * (values[node] ?? 0);
    });
  }

  /** The density, whose mean is 1: in each cell of a flat mesh, and in as many equal cells as a solid one has. */
  densities(): Table {
    const { masses } = this.#mesh;
    const axes = axesOf(this.#mesh);
    const shape = this.shape.map((count) => Math.max(1, count - 1));
    let stride = 1;
    const lookups = shape.map((length, axis) => {
      const [own = [], step] = [axes[axis], stride];
      stride *= Math.max(1, own.length - 1);
      return Array.from({ length }, (_, index) => {
        const half = own.at(-1) ?? 1;
        const [start = 0, end = 0] = this.#axes[axis]?.slice(index, index + 2) ?? [];
        const [cell] = locate(own, this.shape[2] > 1 ? half * ((2 * index + 1) / length - 1) : (start + end) / 2);
        return {
          offset: cell * step,
          parts: own.length > 1 ? (2 * half) / ((own[cell + 1] ?? 1) - (own[cell] ?? 0)) : 1,
        };
      });
    });
    const fill = (at: Triple, numbers: Float32Array, first: number): void => {
      let [cell, parts] = [0, 1];
      for (let axis = 0; axis < 3; axis++) {
        const own = lookups[axis]?.[at[axis] ?? 0];
        cell += own?.offset ?? 0;
        parts *= own?.parts ?? 1;
      }
      numbers[first] = parts * (masses[cell] ?? 0);
    };
    return tabulate(shape, fill, 1);
  }

  #number([column, row, layer]: Triple): number {
    const offsets = this.#offsets;
    return (offsets[0]?.[column] ?? 0) + (offsets[1]?.[row] ?? 0) + (offsets[2]?.[layer] ?? 0);
  }
}
