/** Surfaces of a function that is given on small tetrahedra: its level sets, the domain's boundary, and a cut's face. */

import type { Pieces, Triple } from "../../protocol/types";

/** Triangles, corner by corner. */
export interface Surface {
  place: number[];
  normal: number[];
  value: number[];
  /** Barycentric coordinates in the mesh's tetrahedron. Where one is 0, a line of the mesh is drawn. */
  shares: number[];
}

/** The triangles of a level set in a tetrahedron, by how many of its corners lie below, as pairs of corners. */
const CROSSINGS = [[], [0, 1, 0, 2, 0, 3], [0, 2, 0, 3, 1, 3, 0, 2, 1, 3, 1, 2], [0, 3, 1, 3, 2, 3], []];
const NO_LINES = [1, 1, 1, 1];

function empty(): Surface {
  return { place: [], normal: [], value: [], shares: [] };
}

export class Field {
  readonly #pieces: Pieces;
  /** The value and its gradient at each node. */
  readonly #jets: Float32Array;
  readonly #sorted: Float32Array;

  constructor(pieces: Pieces, jets: Float32Array) {
    this.#pieces = pieces;
    this.#jets = jets;
    this.#sorted = jets.filter((_, index) => index % 4 === 0).sort();
  }

  /** The value that this share of the nodes lies below. */
  quantile(share: number): number {
    return this.#sorted[Math.round(share * (this.#sorted.length - 1))] ?? 0;
  }

  levelSets(levels: number[], isFine: boolean): Surface {
    const surface = empty();
    const jets = this.#jets;
    for (const level of levels) {
      this.#march(
        this.#pieces[isFine ? "cells" : "coarse_cells"],
        (node) => (jets[4 * node] ?? 0) - level,
        (from, to, share) => {
          this.#addBetween(surface, from, to, share);
          for (let axis = 1; axis <= 3; axis++) surface.normal.push(mixed(jets, 4 * from + axis, 4 * to + axis, share));
          surface.shares.push(...NO_LINES);
        },
      );
    }
    return surface;
  }

  face(z: number): Surface {
    const surface = empty();
    const { points, nodes } = this.#pieces;
    this.#march(
      this.#pieces.cells,
      (node) => (points[3 * node + 2] ?? 0) - z,
      (from, to, share) => {
        this.#addBetween(surface, from, to, share);
        const [low = [], high = []] = [nodes[from % nodes.length], nodes[to % nodes.length]];
        surface.normal.push(0, 0, 1);
        surface.shares.push(...low.map((own, corner) => own + share * ((high[corner] ?? 0) - own)));
      },
    );
    return surface;
  }

  /** With normals that point outwards. Unless it `isFine`, each face of the mesh is one triangle. */
  boundary(isFine: boolean): Surface {
    const surface = empty();
    const { nodes, cells, boundary, points } = this.#pieces;
    const corners = [0, 1, 2, 3].map((corner) => nodes.findIndex((shares) => shares[corner] === 1));
    const onFace = corners.map((_, opposite) =>
      (isFine ? cells : [corners])
        .map((cell) => cell.filter((node) => nodes[node]?.[opposite] === 0))
        .filter((face) => face.length === 3)
        .flat(),
    );
    for (const [simplex, opposite] of boundary) {
      const pointOf = (step: number): Triple => {
        const node = simplex * nodes.length + (corners[(opposite + step) % 4] ?? 0);
        return [...points.subarray(3 * node, 3 * node + 3)] as Triple;
      };
      const normal = normalAwayFrom(pointOf(0), pointOf(1), pointOf(2), pointOf(3));
      for (const own of onFace[opposite] ?? []) {
        this.#addBetween(surface, simplex * nodes.length + own, 0, 0);
        surface.normal.push(...normal);
        surface.shares.push(...(nodes[own] ?? NO_LINES).with(opposite, 1));
      }
    }
    return surface;
  }

  #addBetween(surface: Surface, from: number, to: number, share: number): void {
    for (let axis = 0; axis < 3; axis++)
      surface.place.push(mixed(this.#pieces.points, 3 * from + axis, 3 * to + axis, share));
    surface.value.push(mixed(this.#jets, 4 * from, 4 * to, share));
  }

  /** By marching tetrahedra. `add` gets each corner of each triangle, as a share of the way between two nodes. */
  #march(
    cells: number[][],
    height: (node: number) => number,
    add: (from: number, to: number, share: number) => void,
  ): void {
    const { nodes, points } = this.#pieces;
    for (let first = 0; first < points.length / 3; first += nodes.length) {
      const heights = nodes.map((_, own) => height(first + own));
      const isBelow = (node: number): boolean => (heights[node] ?? 0) < 0;
      if (heights.every((_, node) => isBelow(node) === isBelow(0))) continue;
      for (const cell of cells) {
        const crossings = CROSSINGS[cell.reduce((count, node) => count + Number(isBelow(node)), 0)] ?? [];
        const sorted = crossings.length > 0 ? cell.toSorted((a, b) => Number(isBelow(b)) - Number(isBelow(a))) : [];
        for (let index = 0; index < crossings.length; index += 2) {
          const [from = 0, to = 0] = [sorted[crossings[index] ?? 0], sorted[crossings[index + 1] ?? 0]];
          const [low = 0, high = 0] = [heights[from], heights[to]];
          add(first + from, first + to, low / (low - high));
        }
      }
    }
  }
}

function mixed(numbers: Float32Array, from: number, to: number, share: number): number {
  return (1 - share) * (numbers[from] ?? 0) + share * (numbers[to] ?? 0);
}

function normalAwayFrom(inner: Triple, first: Triple, second: Triple, third: Triple): Triple {
  const step = (to: Triple): Triple => [to[0] - first[0], to[1] - first[1], to[2] - first[2]];
  const [[a, b, c], [d, e, f], [x, y, z]] = [step(second), step(third), step(inner)];
  const normal: Triple = [b * f - c * e, c * d - a * f, a * e - b * d];
  return normal[0] * x + normal[1] * y + normal[2] * z > 0 ? (normal.map((own) => -own) as Triple) : normal;
}
