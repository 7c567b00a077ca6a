/** Surfaces that are grids over the mesh: a flat picture, a solid's six sides, and the face of a cut. */

import type { Triple } from "../../protocol/types";
import type { Geometry, Pass } from "./gpu";
import type { Drawing } from "./materials";
import colouring from "./shaders/colouring.glsl?raw";
import fragment from "./shaders/side.frag?raw";
import vertex from "./shaders/side.vert?raw";
import { type Triangles, trianglesOf } from "./triangles";

const SHADERS = { vertex, fragment: colouring + fragment };

/** For each side, the directions of a picture's right and top there, as in src/render/software/solid.rs. */
// prettier-ignore
const UPRIGHT = [
  [0, 0, 1, 0, 1, 0], [0, 0, -1, 0, 1, 0],
  [1, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, -1],
  [-1, 0, 0, 0, 1, 0], [1, 0, 0, 0, 1, 0],
];

/** The time at which a shape's empty parts begin to fill its cracks, as in `faded` of colouring.glsl. */
const EMPTY_FROM = 0.99;

type Style = Partial<Pick<Pass, "defines" | "uniforms" | "blend" | "facing" | "isDepthTested" | "geometry">>;

/** Adds the two triangles of the cell whose first corner has this number, in a grid with `corners` to a row. */
export function putCell(indices: Uint32Array, start: number, first: number, corners: number): void {
  indices[start] = indices[start + 3] = first;
  indices[start + 1] = first + 1;
  indices[start + 2] = indices[start + 4] = first + corners + 1;
  indices[start + 5] = first + corners;
}

function gridIndices(columns: number, rows: number): Uint32Array {
  const indices = new Uint32Array(6 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++)
    putCell(indices, 6 * cell, cell + Math.floor(cell / columns), columns + 1);
  return indices;
}

function isPlainRectangle({ camera, uniforms }: Drawing): boolean {
  return camera.time === 0 && !uniforms.fields;
}

/** The nodes from `origin` along two axes, which wind anticlockwise as seen from outside. */
function drawGrid(drawing: Drawing, origin: Triple, axes: [number, number], style: Style): void {
  const { gpu, tables, quality, camera } = drawing;
  const most = camera.isSolid ? quality.cells / 2 : isPlainRectangle(drawing) ? 1 : quality.cells;
  const cells = axes.map((axis) => Math.min(most, (tables.shape[axis] ?? 2) - 1));
  const [columns = 1, rows = 1] = cells;
  const [across, up] = axes.map((axis) => [0, 0, 0].with(axis, 1));
  gpu.draw({
    ...style,
    shaders: SHADERS,
    defines: { ...drawing.defines, ...style.defines },
    uniforms: { ...drawing.uniforms, origin, across, up, cells, from: -1e3, pallor: 0, ...style.uniforms },
    geometry:
      style.geometry ?? gpu.geometry(`grid ${axes.join()}`, cells, () => ({ indices: gridIndices(columns, rows) })),
  });
}

export function drawFlat(drawing: Drawing, style: Style): void {
  drawGrid(drawing, [0, 0, 0], [0, 1], style);
}

/** A flat scene in a frame of so many pixels. Unless it is a draft, its triangles follow how the map bends. */
export function drawPicture(drawing: Drawing, size: number, style: Style): void {
  const { gpu, scene, tables, quality, uniforms, camera } = drawing;
  const { miss } = quality;
  if (!miss || isPlainRectangle(drawing)) {
    drawFlat(drawing, style);
    return;
  }
  const looksUpNodes = uniforms.fields !== undefined;
  const fit = (): Triangles => {
    // A pixel of the mask, or of the frame.
    const softness = scene.cutout && 2 / Math.min(size, Math.max(...scene.cutout.source_mask.shape));
    return trianglesOf({ ...tables.flat(), softness }, (2 * miss) / size, looksUpNodes);
  };
  let fitted: Triangles | undefined;
  const geometryOf = (part: keyof Triangles): Geometry =>
    gpu.geometry(part, [scene.mesh, size, looksUpNodes], () => ({ indices: (fitted ??= fit())[part] }));
  const [occupied, empty] = [geometryOf("occupied"), geometryOf("empty")];
  drawFlat(drawing, { ...style, geometry: occupied });
  if (scene.cutout && camera.time > EMPTY_FROM)
    drawFlat(drawing, { ...style, defines: { ...style.defines, EMPTY: true }, geometry: empty });
}

/** The body is convex, so the sides that face one way never hide each other. */
export function drawSides(drawing: Drawing, { defines, ...style }: Style): void {
  const isClipped = drawing.camera.isCut || "depth" in (style.uniforms ?? {}) || "from" in (style.uniforms ?? {});
  const own: Style = {
    ...style,
    defines: { CLIPPED: isClipped, ...defines },
    blend: isClipped ? "over" : style.blend,
  };
  drawing.tables.shape.forEach((count, normal) => {
    const [first, second] = [(normal + 1) % 3, (normal + 2) % 3];
    const onSide = (side: number): Style => ({ ...own, uniforms: { ...own.uniforms, upright: UPRIGHT[side] } });
    drawGrid(drawing, [0, 0, 0], [second, first], onSide(2 * normal));
    drawGrid(drawing, [0, 0, 0].with(normal, count - 1) as Triple, [first, second], onSide(2 * normal + 1));
  });
}

/** The body as an opaque one, up to a z. */
export function drawOutside(drawing: Drawing, depth: number | undefined, hasFaces = false): void {
  const uniforms = depth === undefined ? {} : { depth };
  drawSides(drawing, { facing: "near", defines: { FACES: hasFaces }, uniforms });
  if (depth !== undefined && (drawing.camera.rotation[8] ?? 0) > 0)
    drawFlat(drawing, { defines: { CUT_FACE: true, CLIPPED: true }, uniforms, blend: "over" });
}
