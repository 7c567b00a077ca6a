import type { Point } from "../solver/types";

const CELLS = 128;

export function between(from: Point, to: Point, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** A flat map on a grid, so that overlays and the pointer need not wait for the worker. */
export class MapGrid {
  readonly halfSides: Point;
  /** For each node, its image's x and y, and u. */
  readonly #samples: Float64Array;

  private constructor(halfSides: Point, samples: Float64Array) {
    this.halfSides = halfSides;
    this.#samples = samples;
  }

  static async sample(halfSides: Point, evaluate: (points: Float64Array) => Promise<Float64Array>): Promise<MapGrid> {
    const nodes = new MapGrid(halfSides, new Float64Array()).lattice(CELLS + 1, CELLS + 1, 0);
    return new MapGrid(halfSides, await evaluate(Float64Array.from(nodes.flat())));
  }

  /** Evenly spread points, `inset` of their spacing away from the sides. */
  lattice(columns: number, rows: number, inset: number): Point[] {
    const along = (index: number, count: number): number => (2 * (index + inset)) / (count - 1 + 2 * inset) - 1;
    const [width, height] = this.halfSides;
    return Array.from({ length: columns * rows }, (_, index) => [
      width * along(index % columns, columns),
      height * along(Math.floor(index / columns), rows),
    ]);
  }

  /** The nearest point of the source's box. */
  clamp([x, y]: Point): Point {
    const [width, height] = this.halfSides;
    return [Math.max(-width, Math.min(width, x)), Math.max(-height, Math.min(height, y))];
  }

  potential(point: Point): number {
    return this.#interpolate(point, 2);
  }

  /** (1 − t)·x + t·T(x) */
  place(point: Point, time: number): Point {
    return between(point, [this.#interpolate(point, 0), this.#interpolate(point, 1)], time);
  }

  /** The columns of the motion's derivative. */
  tangents(point: Point, time: number): [Point, Point] {
    const along = (axis: 0 | 1): Point => {
      const moved = (sign: number): Point =>
        this.clamp(point.with(axis, point[axis] + (sign * 2 * this.halfSides[axis]) / CELLS) as Point);
      const [from, to, length] = [
        this.place(moved(-1), time),
        this.place(moved(1), time),
        moved(1)[axis] - moved(-1)[axis],
      ];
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
    const miss = (point: Point): number =>
      Math.hypot(...this.place(point, time).map((along, axis) => along - (place[axis] ?? 0)));
    let point = this.lattice(33, 33, 0).reduce((best, next) => (miss(next) < miss(best) ? next : best));
    for (let step = 0; step < 30; step++) {
      const [[[a, c], [b, d]], [x, y]] = [this.tangents(point, time), this.place(point, time)];
      const [right, up, area] = [place[0] - x, place[1] - y, a * d - b * c];
      const full: Point = [point[0] + (d * right - b * up) / area, point[1] + (a * up - c * right) / area];
      const from = point;
      point =
        [1, 0.5, 0.1]
          .map((share) => this.clamp(between(from, full, share)))
          .find((trial) => miss(trial) < miss(from)) ?? from;
    }
    return miss(point) < 0.01 ? point : undefined;
  }

  #interpolate([x, y]: Point, field: number): number {
    const [across, up] = [(CELLS * (x / this.halfSides[0] + 1)) / 2, (CELLS * (y / this.halfSides[1] + 1)) / 2];
    const cell = (position: number): number => Math.max(0, Math.min(CELLS - 1, Math.floor(position)));
    const [column, row] = [cell(across), cell(up)];
    const node = (right: number, above: number): number =>
      this.#samples[3 * ((row + above) * (CELLS + 1) + column + right) + field] ?? NaN;
    const onRow = (above: number): number => node(0, above) + (across - column) * (node(1, above) - node(0, above));
    return onRow(0) + (up - row) * (onRow(1) - onRow(0));
  }
}
