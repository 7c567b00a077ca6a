/** The bodies in a volume, as a stack of translucent sheets. src/render/software/haze.rs has the method. */

import type { Inside } from "../../protocol/types";
import type { Pass } from "./gpu";
import { type Drawing, ofTable, ofVoxels } from "./materials";
import colouring from "./shaders/colouring.glsl?raw";
import fragment from "./shaders/sheets.frag?raw";
import vertex from "./shaders/sheets.vert?raw";
import { putCell } from "./sides";

const SHADERS = { vertex, fragment: colouring + fragment };

/** A corner takes over 100 bytes between the shaders, and Mali's drivers have 180 MB for all that a draw spans. */
const MOST_CORNERS = 250_000;

/** A lattice that faces the viewer. It holds the source's box however that is turned. */
interface Stack {
  cells: number;
  sheets: number;
  cell: number[];
  first: number[];
}

type Bricks = Pick<Inside, "shape" | "brick" | "bricks">;

/** The cells in which something shows, from the back to the front. Each is tried at `tries`² places. */
function filledCells(
  { camera, uniforms }: Drawing,
  stack: Stack,
  { shape, brick, bricks }: Bricks,
  tries: number,
): Uint32Array {
  const { cells, sheets, cell, first } = stack;
  const [columns = 1, rows = 1, layers = 1] = shape.map((count) => count / brick);
  const half = uniforms.halfSides as number[];
  /** How an axis's brick grows with the column, the row and the sheet, and where it starts. */
  const lineOf = (axis: number, count: number): number[] => {
    const scale = count / (2 * (half[axis] ?? 1));
    const slopes = [0, 1, 2].map((own) => scale * (camera.rotation[3 * axis + own] ?? 0));
    const start = slopes.reduce((sum, slope, own) => sum + slope * (first[own] ?? 0), count / 2);
    return [...slopes.map((slope, own) => slope * (cell[own] ?? 0)), start];
  };
  const [ax = 0, bx = 0, cx = 0, dx = 0] = lineOf(0, columns);
  const [ay = 0, by = 0, cy = 0, dy = 0] = lineOf(1, rows);
  const [az = 0, bz = 0, cz = 0, dz = 0] = lineOf(2, layers);
  const within = (along: number, count: number): number =>
    along < -0.5 || along > count + 0.5 ? NaN : Math.min(count - 1, Math.trunc(along));
  const isFilled = (column: number, row: number, sheet: number): boolean => {
    for (let u = column + 0.5 / tries; u < column + 1; u += 1 / tries) {
      for (let v = row + 0.5 / tries; v < row + 1; v += 1 / tries) {
        const x = within(ax * u + bx * v + cx * sheet + dx, columns);
        const y = within(ay * u + by * v + cy * sheet + dy, rows);
        const index = x + columns * (y + rows * within(az * u + bz * v + cz * sheet + dz, layers));
        if (index >= 0 && bricks[index | 0]) return true;
      }
    }
    return false;
  };
  const filled = [];
  for (let sheet = 0; sheet < sheets; sheet++)
    for (let row = 0; row < cells; row++)
      for (let column = 0; column < cells; column++)
        if (isFilled(column, row, sheet)) filled.push(column + (cells + 1) * (row + (cells + 1) * sheet));
  const indices = new Uint32Array(6 * filled.length);
  filled.forEach((corner, index) => putCell(indices, 6 * index, corner, cells + 1));
  return indices;
}

/** Where to break a list of cells, whose first corners ascend, so that no part spans too many corners. */
export function breaksOf(indices: Uint32Array): number[] {
  const breaks = [];
  let first = indices[0] ?? 0;
  for (let cell = 0; cell < indices.length; cell += 6) {
    if ((indices[cell + 2] ?? 0) - first < MOST_CORNERS) continue;
    breaks.push(cell);
    first = indices[cell] ?? 0;
  }
  return breaks;
}

/** Draws the sheets into a layer of this size. */
export function drawSheets(
  drawing: Drawing,
  bricks: Bricks,
  size: number,
  style: Pick<Pass, "defines" | "uniforms" | "blend">,
): void {
  const { gpu, scene, camera, quality, tables } = drawing;
  const voxel = 2 / Math.max(...bricks.shape);
  const reach = Math.hypot(...(drawing.uniforms.halfSides as number[]));
  const spacing = quality.stride * voxel;
  const side = quality.bricks * bricks.brick * voxel;
  const [halfCells, halfSheets] = [Math.ceil(reach / side), Math.ceil(reach / spacing)];
  const stack: Stack = {
    cells: 2 * halfCells,
    sheets: 2 * halfSheets + 1,
    cell: [side, side, spacing],
    first: [-halfCells * side, -halfCells * side, -halfSheets * spacing],
  };
  const geometry = gpu.geometry(
    "sheets",
    [bricks, reach, quality, ...camera.rotation],
    () => ({ indices: filledCells(drawing, stack, bricks, quality.bricks) }),
    ({ indices }) => breaksOf(indices),
  );
  gpu.draw({
    shaders: SHADERS,
    geometry,
    blend: style.blend,
    defines: { ...drawing.defines, ...style.defines },
    uniforms: {
      ...drawing.uniforms,
      ...style.uniforms,
      cell: stack.cell,
      first: stack.first,
      corners: stack.cells + 1,
      thickness: quality.stride,
      pixelsPerUnit: size / (2 * camera.extent),
      nodePlaces: gpu.texture("nodePlaces", [scene.mesh], () => ofTable(tables.nodePlaces())),
      smoothMoves: gpu.texture("smoothMoves", [scene.mesh], () => ofTable(tables.moves())),
    },
  });
}

export function drawHaze(drawing: Drawing, inside: Inside, size: number, seeThrough: number): void {
  const { gpu, scene, quality } = drawing;
  const uniforms = {
    slopes: gpu.texture("slopes", [inside], () => ofVoxels(inside.shape, inside.slopes, gpu.gl.RGBA8_SNORM)),
    tints: gpu.texture("tints", [inside], () => ofVoxels(inside.shape, inside.tints)),
    // An opaque shape ends where the software rasteriser puts its surface, and not at the last trace of it.
    leastPresence: seeThrough > 0 ? -1 : 0.3,
    slopeScale: 127 / inside.slope_unit,
    perSurface: -Math.log(Math.max(seeThrough, 1e-4)) * (scene.cutout ? 1.5 : (2.2 / inside.layers) ** 1.5),
  };
  const side = Math.min(size, quality.haze);
  gpu.cover(gpu.layer(side, () => drawSheets(drawing, inside, side, { defines: {}, uniforms, blend: "over" })));
}
