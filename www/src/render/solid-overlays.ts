/** The overlays of a solid. Grid, contours and mesh lie on the faces in view, and arrows and ellipses float in the body. */

import type { Point, Triple } from "../protocol/types";
import type { Camera } from "./camera";
import {
  arrow,
  carried,
  circle,
  contours,
  gridLines,
  type Lines,
  type Overlay,
  OVERLAYS,
  type Sheet,
} from "./overlays";
import type { SolidGrid } from "./solid-grid";

const STEP = 0.03;
const BALL_RADIUS = 0.1;
const FLOATING_SPACING = 0.5;
const DETAIL = { gridLines: 4, pieces: 20, contourNodes: 25 };

export interface SolidView {
  grid: SolidGrid;
  camera: Camera;
  /** The z of the face that lies open, if one does. The sides in front of it are left bare. */
  section: number | undefined;
}

interface Side extends Sheet {
  /** The axis that it lies across, at the end with this sign. */
  normal: number;
  sign: number;
  /** The axes that run along it. */
  axes: number[];
}

function side({ grid, camera, section = Infinity }: SolidView, normal: number, sign: number): Side {
  const axes = sign > 0 ? [(normal + 1) % 3, (normal + 2) % 3] : [(normal + 2) % 3, (normal + 1) % 3];
  const [width = 1, height = 1] = axes.map((axis) => grid.halfSides[axis]);
  const source = (point: Point): Triple =>
    grid.halfSides.map((half, axis) => point[axes.indexOf(axis)] ?? sign * half) as Triple;
  const place = (point: Point): Point => camera.project(grid.place(source(point), camera.time));
  const shows = ([x, y]: Point): boolean => {
    const own = grid.place(source([x, y]), camera.time);
    if (own[2] > section || !grid.hasMass(source([x, y]))) return false;
    const [left, low] = camera.project(own);
    const [a, c] = place([x + STEP, y]);
    const [b, d] = place([x, y + STEP]);
    return (a - left) * (d - low) > (b - left) * (c - low);
  };
  return {
    normal,
    sign,
    axes,
    halfSides: [width, height],
    place,
    shows,
    potential: (point) => grid.potential(source(point)),
  };
}

/** The plane at a z, by the x and y of the points that are in it. Along each column, z only grows. */
function face({ grid, camera }: SolidView, z: number): Sheet {
  const placeOf = (point: Triple): Triple => grid.place(point, camera.time);
  const source = ([x, y]: Point): Triple => {
    let along = 0;
    for (let step = 0.5; step > 0.002; step /= 2) along += placeOf([x, y, along])[2] > z ? -step : step;
    return [x, y, along];
  };
  return {
    halfSides: [grid.halfSides[0], grid.halfSides[1]],
    place: (point) => camera.project(placeOf(source(point)).with(2, z) as Triple),
    shows: (point) => Math.abs(source(point)[2]) < 0.995 && grid.hasMass(source(point)),
    potential: (point) => grid.potential(source(point)),
  };
}

function sides(view: SolidView): Side[] {
  return [0, 1, 2].flatMap((normal) => [-1, 1].map((sign) => side(view, normal, sign)));
}

function sheets(view: SolidView): Sheet[] {
  const { grid, camera, section } = view;
  // A shape has hardly any of the box's sides.
  if (grid.hasGaps) return [face(view, section ?? 0)];
  return [...sides(view), ...(section !== undefined && camera.seen([0, 0, 1], 2) > 0 ? [face(view, section)] : [])];
}

/** `edges` has x, y and z of one end of each, and then of the other. */
function meshLines(view: SolidView, edges: Float64Array): Point[][] {
  return sides(view).flatMap((own) => {
    const onSide = (end: number): Point | undefined =>
      Math.abs((edges[3 * end + own.normal] ?? 0) - own.sign * (view.grid.halfSides[own.normal] ?? 0)) < 1e-5
        ? (own.axes.map((axis) => edges[3 * end + axis]) as Point)
        : undefined;
    return Array.from({ length: edges.length / 6 }, (_, edge) => {
      const from = onSide(2 * edge);
      const to = onSide(2 * edge + 1);
      return from && to ? carried(own, from, to, Math.ceil(8 * Math.hypot(to[0] - from[0], to[1] - from[1]))) : [];
    }).flat();
  });
}

function floatingPoints({ grid, camera }: SolidView): Triple[] {
  const spacing = grid.hasGaps ? FLOATING_SPACING / 2 : FLOATING_SPACING;
  const [xs = [], ys = [], zs = []] = grid.halfSides.map((half) => {
    const length = Math.max(1, Math.round((2 * half) / spacing));
    return Array.from({ length }, (_, index) => half * ((2 * index + 1) / length - 1));
  });
  return zs
    .flatMap((z) => ys.flatMap((y) => xs.map((x): Triple => [x, y, z])))
    .filter((point) => grid.hasMass(point) && grid.place(point, camera.time)[2] <= camera.depth);
}

/** The outline of what a small ball becomes: the image of a circle under the root of M·Mᵀ, where M projects it. */
function ellipse({ grid, camera }: SolidView, point: Triple): Point[] {
  const seen = (own: number[]): Point => camera.project(grid.place(own as Triple, camera.time));
  let [xx, xy, yy] = [0, 0, 0];
  point.forEach((along, axis) => {
    const from = seen(point.with(axis, along - STEP));
    const to = seen(point.with(axis, along + STEP));
    const [right, up] = [(to[0] - from[0]) / (2 * STEP), (to[1] - from[1]) / (2 * STEP)];
    xx = xx + right * right;
    xy = xy + right * up;
    yy = yy + up * up;
  });
  const [x, y] = seen(point);
  const width = Math.sqrt(xx) || 1e-9;
  const shear = xy / width;
  const height = Math.sqrt(Math.max(0, yy - (xy / width) ** 2));
  const radius = grid.hasGaps ? BALL_RADIUS / 2 : BALL_RADIUS;
  return circle([0, 0], radius).map(([right, up]) => [x + width * right, y + shear * right + height * up]);
}

export function solidOverlayLines(overlay: Overlay, view: SolidView, solverEdges: Float64Array | undefined): Lines[] {
  const { colour } = OVERLAYS[overlay];
  const { grid, camera } = view;
  if (overlay === "grid") return [{ colour, lines: sheets(view).flatMap((sheet) => gridLines(sheet, DETAIL)) }];
  if (overlay === "contours")
    return [{ colour, lines: sheets(view).flatMap((sheet) => contours(sheet, DETAIL)), width: 1.5 }];
  if (overlay === "mesh") return [{ colour, lines: solverEdges ? meshLines(view, solverEdges) : [] }];
  const line = (point: Triple): Point[] =>
    overlay === "ellipses"
      ? ellipse(view, point)
      : arrow(camera.project(point), camera.project(grid.place(point, camera.time || 1)));
  // Those in the far half are thinner, which gives the eye their depth.
  const points = floatingPoints(view);
  return [0.6, 1.5].map((width, isNear) => ({
    colour,
    width,
    lines: points.filter((point) => Number(camera.seen(point, 2) > 0) === isNear).map(line),
  }));
}

/** The box around a potential's nested surfaces, and their values. */
export function levelLines({ grid, camera }: SolidView): Lines[] {
  const pieces = 24;
  const edge = (axis: number, corner: number): Point[] =>
    Array.from({ length: pieces + 1 }, (_, end) => {
      const shares = [(2 * end) / pieces - 1, corner & 1 ? 1 : -1, corner & 2 ? 1 : -1];
      const point = grid.halfSides.map((half, own) => half * (shares[(own + 3 - axis) % 3] ?? 0));
      return camera.project(grid.place(point as Triple, camera.time));
    });
  const key = grid.mesh.levels.toReversed().flatMap(([value, colour], row): Lines[] => {
    const y = 0.94 - 0.072 * row;
    const bar = (end: number): Point[][] => [
      [
        [-0.94, y],
        [end, y],
      ],
    ];
    const label = { text: `u = ${value.toFixed(3).replace("-", "−")}`, place: [-0.89, y] as Point };
    return [
      { colour: "#33363f", width: 15, lines: bar(-0.58) },
      { colour: `rgb(${colour.join()})`, width: 10, lines: bar(-0.93), label },
    ];
  });
  const edges = [0, 1, 2].flatMap((axis) => [0, 1, 2, 3].map((corner) => edge(axis, corner)));
  return [{ colour: "#b8bdc7", lines: edges }, ...key];
}
