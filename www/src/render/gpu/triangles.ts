/** The fewest triangles that draw a flat mesh truly. Most of its cells are a pixel or two wide, and bend by far less. */

import { locate } from "../lattice";

export interface FlatMesh {
  /** The nodes' coordinates along x and y. */
  axes: [number[], number[]];
  /** Four numbers for each node, of which the first two are T(x) − x. */
  moves: Float32Array;
  /** Of the cells, where some are empty. */
  masses?: Float32Array | undefined;
  /** Of a shape: how far past the cells that have mass their soft edge reaches. */
  softness?: number | undefined;
}

/** The numbers of their nodes. */
export interface Triangles {
  occupied: Uint32Array;
  /** Those that nothing of the picture reaches. */
  empty: Uint32Array;
}

/** The first and the last node along x and along y. */
type Block = [left: number, bottom: number, right: number, top: number];

/** Empty parts only fill the cracks between pieces, so they may be this many times further off. */
const SLACK = 32;
/** Facets show most on the outline, which is so many times truer. */
const RIM_GAIN = 3;
/** How far a place among the nodes may be off, in cells. */
const NODE_MISS = 0.25;

/** Whether the nodes between two others lie where even steps would put them. */
function isEven(axis: number[], first: number, last: number): boolean {
  const start = axis[first] ?? 0;
  const step = ((axis[last] ?? 0) - start) / (last - first);
  for (let node = first + 1; node < last; node++)
    if (Math.abs(((axis[node] ?? 0) - start) / step - (node - first)) > NODE_MISS) return false;
  return true;
}

/** Among the cells from the first to the last along x and y, as far as there are any. */
function hasMass(
  { axes: [xs, ys], masses }: FlatMesh,
  left: number,
  bottom: number,
  right: number,
  top: number,
): boolean {
  if (!masses) return true;
  for (let y = Math.max(0, bottom); y <= Math.min(top, ys.length - 2); y++)
    for (let x = Math.max(0, left); x <= Math.min(right, xs.length - 2); x++)
      if (masses[y * (xs.length - 1) + x] !== 0) return true;
  return false;
}

function touchesMass(mesh: FlatMesh, column: number, row: number): boolean {
  return hasMass(mesh, column - 1, row - 1, column, row);
}

function isEmpty(mesh: FlatMesh, [left, bottom, right, top]: Block): boolean {
  const { axes, softness } = mesh;
  if (softness === undefined) return false;
  const [xs, ys] = axes;
  const before = (axis: number[], node: number): number => locate(axis, (axis[node] ?? 0) - softness)[0];
  const past = (axis: number[], node: number): number => locate(axis, (axis[node] ?? 0) + softness)[0];
  return !hasMass(mesh, before(xs, left), before(ys, bottom), past(xs, right), past(ys, top));
}

/** Whether two triangles, which meet on the rising diagonal, put each of its nodes where it belongs. */
function isFlat(mesh: FlatMesh, [left, bottom, right, top]: Block, miss: number): boolean {
  const { axes, moves } = mesh;
  const [xs, ys] = axes;
  const at = (column: number, row: number): number => 4 * (row * xs.length + column);
  const [first, last, below, above] = [at(left, bottom), at(right, top), at(right, bottom), at(left, top)];
  const [x0 = 0, x1 = 1, y0 = 0, y1 = 1] = [xs[left], xs[right], ys[bottom], ys[top]];
  for (let row = bottom; row <= top; row++) {
    const up = ((ys[row] ?? 0) - y0) / (y1 - y0);
    for (let column = left; column <= right; column++) {
      const across = ((xs[column] ?? 0) - x0) / (x1 - x0);
      const corner = across > up ? below : above;
      const more = Math.max(across, up);
      const less = Math.min(across, up);
      let squared = 0;
      for (let axis = 0; axis < 2; axis++) {
        const drawn =
          (1 - more) * (moves[first + axis] ?? 0) +
          (more - less) * (moves[corner + axis] ?? 0) +
          less * (moves[last + axis] ?? 0);
        const off = drawn - (moves[at(column, row) + axis] ?? 0);
        squared += off * off;
      }
      const isOnRim = column === 0 || row === 0 || column === xs.length - 1 || row === ys.length - 1;
      const most = isOnRim ? miss / RIM_GAIN : miss;
      if (squared > most * most && (squared > (SLACK * miss) ** 2 || touchesMass(mesh, column, row))) return false;
    }
  }
  return true;
}

function flatBlocks(mesh: FlatMesh, miss: number, looksUpNodes: boolean): Block[] {
  const [xs, ys] = mesh.axes;
  const waiting: Block[] = [[0, 0, xs.length - 1, ys.length - 1]];
  const blocks: Block[] = [];
  for (let block = waiting.pop(); block; block = waiting.pop()) {
    const [left, bottom, right, top] = block;
    const isCell = right - left === 1 && top - bottom === 1;
    const suitsNodes = !looksUpNodes || (isEven(xs, left, right) && isEven(ys, bottom, top));
    const [column, row] = [(left + right) >> 1, (bottom + top) >> 1];
    if (isCell || (suitsNodes && isFlat(mesh, block, miss))) blocks.push(block);
    else if (right - left > top - bottom) waiting.push([column, bottom, right, top], [left, bottom, column, top]);
    else waiting.push([left, row, right, top], [left, bottom, right, row]);
  }
  return blocks;
}

/**
 * They put no node further than about `miss` from its place, and leave no cracks.
 * If the shader `looksUpNodes` in a table, no triangle spans cells of unlike widths.
 */
export function trianglesOf(mesh: FlatMesh, miss: number, looksUpNodes: boolean): Triangles {
  const width = mesh.axes[0].length;
  const blocks = flatBlocks(mesh, miss, looksUpNodes);
  const isCorner = new Uint8Array(mesh.moves.length / 4);
  for (const [left, bottom, right, top] of blocks)
    for (const row of [bottom, top]) isCorner[row * width + left] = isCorner[row * width + right] = 1;
  const addCorners = (chain: number[], from: number, to: number, step: number): void => {
    for (let node = from + step; node !== to + step; node += step) if (isCorner[node]) chain.push(node);
  };

  const occupied: number[] = [];
  const empty: number[] = [];
  for (const block of blocks) {
    const [left, bottom, right, top] = block;
    const indices = isEmpty(mesh, block) ? empty : occupied;
    // Both ways round from the bottom right to the top left, through the corners of the blocks beside it.
    const [start, end] = [bottom * width + right, top * width + left];
    const upper: number[] = [];
    const lower: number[] = [];
    addCorners(upper, start, top * width + right, width);
    addCorners(upper, top * width + right, end + 1, -1);
    addCorners(lower, start, bottom * width + left, -1);
    addCorners(lower, bottom * width + left, end - width, width);
    const progress = (node: number | undefined): number =>
      node === undefined ? Infinity : Math.floor(node / width) / (top - bottom) - (node % width) / (right - left);
    indices.push(upper[0] ?? end, lower[0] ?? end, start);
    for (let high = 0, low = 0; high < upper.length && low < lower.length;) {
      const isUpper = progress(upper[high + 1]) < progress(lower[low + 1]);
      indices.push(lower[low] ?? end, upper[high] ?? end, (isUpper ? upper[++high] : lower[++low]) ?? end);
    }
  }
  return { occupied: new Uint32Array(occupied), empty: new Uint32Array(empty) };
}
