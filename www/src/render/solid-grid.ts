import type { SceneMesh, Triple } from "../protocol/types";
import { axesOf, locate } from "./lattice";

/** A solid scene's mesh between its nodes, so that overlays need not wait for the worker. */
export class SolidGrid {
  readonly mesh: SceneMesh;
  readonly halfSides: Triple;
  /** Whether any cell is empty. */
  readonly hasGaps: boolean;
  readonly #axes: number[][];

  constructor(mesh: SceneMesh) {
    this.mesh = mesh;
    this.#axes = axesOf(mesh);
    this.halfSides = this.#axes.map((own) => own.at(-1) ?? 1) as Triple;
    this.hasGaps = mesh.masses.includes(0);
  }

  hasMass(point: Triple): boolean {
    const [columns, rows] = this.mesh.shape;
    const [column = 0, row = 0, layer = 0] = this.#locate(point).map(([cell]) => cell);
    return (this.mesh.masses[column + (columns - 1) * (row + (rows - 1) * layer)] ?? 0) > 0;
  }

  /** u, from 0 to 1. */
  potential(point: Triple): number {
    let sum = 0;
    this.#forCorners(point, (node, weight) => (sum += weight * (this.mesh.potential[node] ?? 0)));
    return sum;
  }

  /** (1 − t)·x + t·T(x) */
  place(point: Triple, time: number): Triple {
    const { after } = this.mesh;
    const place = point.map((along) => (1 - time) * along) as Triple;
    this.#forCorners(point, (node, weight) => {
      for (const axis of [0, 1, 2] as const) place[axis] += time * weight * (after[3 * node + axis] ?? 0);
    });
    return place;
  }

  #locate(point: Triple): [cell: number, share: number][] {
    return this.#axes.map((own, axis) => locate(own, point[axis] ?? 0));
  }

  #forCorners(point: Triple, visit: (node: number, weight: number) => void): void {
    const [columns, rows] = this.mesh.shape;
    const [[column, x] = [0, 0], [row, y] = [0, 0], [layer, z] = [0, 0]] = this.#locate(point);
    for (let corner = 0; corner < 8; corner++) {
      const right = corner & 1;
      const up = (corner >> 1) & 1;
      const front = corner >> 2;
      const weight = (right ? x : 1 - x) * (up ? y : 1 - y) * (front ? z : 1 - z);
      visit(column + right + columns * (row + up + rows * (layer + front)), weight);
    }
  }
}
