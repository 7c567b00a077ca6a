import type { Point, SceneMesh } from "../protocol/types";
import { distance } from "../ui/numbers";
import { axesOf, locate } from "./lattice";

/** Derivatives are taken over this share of the box's side, in each direction. */
const DIFFERENCE_STEP = 1 / 128;

export function between(from: Point, to: Point, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** Evenly spread points of a box, `inset` of their spacing away from its sides. */
export function spreadOver([width, height]: Point, columns: number, rows: number, inset: number): Point[] {
  const along = (index: number, count: number): number => (2 * (index + inset)) / (count - 1 + 2 * inset) - 1;
  return Array.from({ length: columns * rows }, (_, index) => [
    width * along(index % columns, columns),
    height * along(Math.floor(index / columns), rows),
  ]);
}

/** A flat scene's mesh between its nodes, so that overlays and the pointer need not wait for the worker. */
export class MapGrid {
  readonly halfSides: Point;
  readonly #mesh: SceneMesh;
  readonly #xs: number[];
  readonly #ys: number[];

  constructor(halfSides: Point, mesh: SceneMesh) {
    this.halfSides = halfSides;
    this.#mesh = mesh;
    [this.#xs = [], this.#ys = []] = axesOf(mesh);
  }

  /** The nearest point of the source's box. */
  clamp([x, y]: Point): Point {
    const [width, height] = this.halfSides;
    return [Math.max(-width, Math.min(width, x)), Math.max(-height, Math.min(height, y))];
  }

  hasMass([x, y]: Point): boolean {
    return (this.#mesh.masses[locate(this.#ys, y)[0] * (this.#xs.length - 1) + locate(this.#xs, x)[0]] ?? 0) > 0;
  }

  /** u, from 0 to 1. */
  potential(point: Point): number {
    return this.#interpolate(point, (node) => this.#mesh.potential[node]);
  }

  /** (1 − t)·x + t·T(x) */
  place(point: Point, time: number): Point {
    const along = (axis: number): number => this.#interpolate(point, (node) => this.#mesh.after[3 * node + axis]);
    return between(point, [along(0), along(1)], time);
  }

  /** The columns of the motion's derivative. */
  tangents(point: Point, time: number): [Point, Point] {
    const along = (axis: 0 | 1): Point => {
      const moved = (sign: number): Point =>
        this.clamp(point.with(axis, point[axis] + sign * 2 * this.halfSides[axis] * DIFFERENCE_STEP) as Point);
      const from = this.place(moved(-1), time);
      const to = this.place(moved(1), time);
      const length = moved(1)[axis] - moved(-1)[axis];
      return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    };
    return [along(0), along(1)];
  }

  /** The factor by which areas change. */
  swelling(point: Point, time: number): number {
    const [[a, c], [b, d]] = this.tangents(point, time);
    return a * d - b * c;
  }

  /** The point of the source that is at a place at this time, if one is. */
  origin(place: Point, time: number): Point | undefined {
    const point = this.#nearest(place, time);
    return distance(this.place(point, time), place) < 0.01 && this.hasMass(point) ? point : undefined;
  }

  /** The same for any place. Beside the picture it goes on from the picture's edge, so that a pen can add to a shape. */
  reach(place: Point, time: number): Point {
    const point = this.#nearest(place, time);
    const [x, y] = this.place(point, time);
    return [point[0] + place[0] - x, point[1] + place[1] - y];
  }

  /** The point of the source that comes nearest to a place, by Newton's method. */
  #nearest(place: Point, time: number): Point {
    const miss = (point: Point): number => distance(this.place(point, time), place);
    const starts = spreadOver(this.halfSides, 33, 33, 0).filter((start) => this.hasMass(start));
    const misses = starts.map(miss);
    let point = starts[misses.indexOf(Math.min(...misses))] ?? this.clamp(place);
    for (let step = 0; step < 30; step++) {
      const [[[a, c], [b, d]], [x, y]] = [this.tangents(point, time), this.place(point, time)];
      const right = place[0] - x;
      const up = place[1] - y;
      const area = a * d - b * c;
      const full: Point = [point[0] + (d * right - b * up) / area, point[1] + (a * up - c * right) / area];
      const from = point;
      point =
        [1, 0.5, 0.1]
          .map((share) => this.clamp(between(from, full, share)))
          .find((trial) => miss(trial) < miss(from) && (this.hasMass(trial) || !this.hasMass(from))) ?? from;
    }
    return point;
  }

  #interpolate([x, y]: Point, valueAt: (node: number) => number | undefined): number {
    const [[column, across], [row, up]] = [locate(this.#xs, x), locate(this.#ys, y)];
    const onRow = (own: number): number => {
      const first = own * this.#xs.length + column;
      return (1 - across) * (valueAt(first) ?? NaN) + across * (valueAt(first + 1) ?? NaN);
    };
    return (1 - up) * onRow(row) + up * onRow(row + 1);
  }
}
