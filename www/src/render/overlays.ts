/** Lines that are drawn over a picture and move with it. src/render/marks makes the same for the command line. */

import type { Point, SolverMesh } from "../protocol/types";
import { between, type MapGrid, spreadOver } from "./map-grid";

export type Overlay = "grid" | "arrows" | "ellipses" | "contours" | "mesh";

export interface Lines {
  colour: string;
  lines: Point[][];
  /** In pixels of a 500-pixel frame. */
  width?: number;
  /** Set in white, from the middle of its left side. */
  label?: { text: string; place: Point };
}

/** A dark edge makes lines show on any picture. Its width is what it adds to theirs. */
export const EDGE = { colour: "#000000", opacity: 0.5, width: 1.4 };
/** In pixels of a 500-pixel frame. */
export const LABEL_SIZE = 12.5;

/** A rectangle of the source, as it is seen at one time. */
export interface Sheet {
  halfSides: Point;
  place: (point: Point) => Point;
  shows: (point: Point) => boolean;
  /** u, from 0 to 1. */
  potential: (point: Point) => number;
}

/** The lines of the grid to a unit of length, the pieces of each, and the nodes along a side that contours are found on. */
const FLAT_DETAIL = { gridLines: 8, pieces: 128, contourNodes: 65 };
type Detail = typeof FLAT_DETAIL;
const CONTOUR_STEP = 1 / 14;

/** The colours follow Okabe and Ito, so that colour-blind readers can tell them apart. */
export const OVERLAYS: Record<Overlay, { colour: string; legend: string }> = {
  grid: { colour: "#ffffff", legend: "Grid: equal squares of the source" },
  arrows: { colour: "#f0e442", legend: "Arrows: from each point to where it goes" },
  ellipses: { colour: "#a8dcff", legend: "Ellipses: what equal small circles or balls become" },
  contours: { colour: "#e69f00", legend: "Contours: equal steps of the potential u" },
  mesh: {
    colour: "#cc79a7",
    legend: "Mesh: the solver's cells and the points where it checks the equation; of a fine grid, only some lines",
  },
};

export function circle([x, y]: Point, radius: number, corners = 24): Point[] {
  return Array.from({ length: corners + 1 }, (_, corner) => [
    x + radius * Math.cos((2 * Math.PI * corner) / corners),
    y + radius * Math.sin((2 * Math.PI * corner) / corners),
  ]);
}

/** A piece that grows this many times longer than those beside it spans a tear. */
const TEAR = 6;

/** A straight line's image, which breaks where the source is empty and where the map tears. */
export function carried(sheet: Sheet, from: Point, to: Point, pieces: number): Point[][] {
  const ends = Array.from({ length: pieces + 1 }, (_, end) => sheet.place(between(from, to, end / pieces)));
  const lengths = ends
    .slice(1)
    .map(([x, y], piece) => Math.hypot(x - (ends[piece]?.[0] ?? x), y - (ends[piece]?.[1] ?? y)));
  const lines: Point[][] = [[]];
  lengths.forEach((length, piece) => {
    const isTorn = [-2, 2].every((step) => length > TEAR * (lengths[piece + step] ?? 0));
    if (isTorn || !sheet.shows(between(from, to, (piece + 0.5) / pieces))) lines.push([]);
    else lines.at(-1)?.push(...ends.slice(lines.at(-1)?.length ? piece + 1 : piece, piece + 2));
  });
  return lines.filter((line) => line.length > 0);
}

function spread(grid: MapGrid, spacing: number): Point[] {
  const [columns = 1, rows = 1] = grid.halfSides.map((half) => Math.max(1, Math.round((2 * half) / spacing)));
  return spreadOver(grid.halfSides, columns, rows, 0.5).filter((point) => grid.hasMass(point));
}

export function gridLines(sheet: Sheet, { gridLines, pieces }: Detail): Point[][] {
  const [width, height] = sheet.halfSides;
  const marks = (half: number): number[] =>
    Array.from({ length: 2 * gridLines + 1 }, (_, index) => index / gridLines - 1).filter(
      (mark) => Math.abs(mark) <= half,
    );
  return [
    ...marks(width).flatMap((x) => carried(sheet, [x, -height], [x, height], pieces)),
    ...marks(height).flatMap((y) => carried(sheet, [-width, y], [width, y], pieces)),
  ];
}

export function arrow(from: Point, to: Point): Point[] {
  const [right, up] = [to[0] - from[0], to[1] - from[1]];
  const size = Math.min(0.4, 0.03 / Math.hypot(right, up));
  const barb = (side: number): Point => [to[0] - size * (right + side * up), to[1] - size * (up - side * right)];
  return [from, to, barb(0.5), to, barb(-0.5)];
}

function ellipse(grid: MapGrid, time: number, point: Point): Point[] {
  const [[x, y], [[a, c], [b, d]]] = [grid.place(point, time), grid.tangents(point, time)];
  return circle([0, 0], 0.045).map(([right, up]) => [x + a * right + b * up, y + c * right + d * up]);
}

/** By marching triangles. */
export function contours(sheet: Sheet, { contourNodes: count }: Detail): Point[][] {
  const nodes = spreadOver(sheet.halfSides, count, count, 0).map((point) => ({
    point,
    height: sheet.potential(point),
  }));
  const segments = [];
  for (let first = 0; first < count * (count - 1); first++) {
    for (const third of first % count === count - 1 ? [] : [first + 1, first + count]) {
      const [low, middle, high] = [nodes[first], nodes[first + count + 1], nodes[third]]
        .filter((node) => node !== undefined)
        .sort((a, b) => a.height - b.height);
      if (!low || !middle || !high) continue;
      const level = CONTOUR_STEP * (Math.floor(high.height / CONTOUR_STEP - 0.3) + 0.3);
      const cross = (from: typeof low, to: typeof low): Point =>
        sheet.place(between(from.point, to.point, (level - from.height) / (to.height - from.height)));
      if (level > low.height && sheet.shows(middle.point))
        segments.push([cross(low, high), level < middle.height ? cross(low, middle) : cross(middle, high)]);
    }
  }
  return segments;
}

export function overlayLines(overlay: Overlay, grid: MapGrid, time: number, solverMesh?: SolverMesh | null): Lines[] {
  const { colour } = OVERLAYS[overlay];
  const sheet: Sheet = {
    halfSides: grid.halfSides,
    place: (point) => grid.place(point, time),
    shows: (point) => grid.hasMass(point),
    potential: (point) => grid.potential(point),
  };
  switch (overlay) {
    case "grid":
      return [{ colour, lines: gridLines(sheet, FLAT_DETAIL) }];
    case "arrows":
      return [
        { colour, lines: spread(grid, 0.2).map((point) => arrow(point, grid.place(point, time || 1))), width: 1.5 },
      ];
    case "ellipses":
      return [{ colour, lines: spread(grid, 0.2).map((point) => ellipse(grid, time, point)), width: 1.5 }];
    case "contours":
      return [{ colour, lines: contours(sheet, FLAT_DETAIL), width: 1.5 }];
    case "mesh":
      return [
        {
          colour,
          lines:
            solverMesh?.edges.flatMap(([from, to]) =>
              carried(sheet, from, to, solverMesh.edges.length > 100 ? 12 : 96),
            ) ?? [],
        },
        {
          colour: "#ffffff",
          lines:
            solverMesh?.points
              .map((point) => grid.place(point, time))
              .map(([x, y]) => [
                [x, y],
                [x + 1e-4, y],
              ]) ?? [],
          width: 1.2,
        },
      ];
  }
}

export function drawLines(context: CanvasRenderingContext2D, sets: Lines[]): void {
  const half = context.canvas.width / 2;
  const inPixels = ([x, y]: Point): Point => [half * (1 + x), half * (1 - y)];
  const font = `${(LABEL_SIZE * half) / 250}px sans-serif`;
  Object.assign(context, { lineCap: "round", lineJoin: "round", textBaseline: "middle", fillStyle: "#fff", font });
  for (const { colour, lines, width = 1, label } of sets) {
    const path = new Path2D();
    for (const line of lines)
      line.forEach((point, index) => path[index === 0 ? "moveTo" : "lineTo"](...inPixels(point)));
    for (const pen of [EDGE, { colour, opacity: 1, width: 0 }]) {
      const lineWidth = ((width + pen.width) * half) / 250;
      Object.assign(context, { strokeStyle: pen.colour, globalAlpha: pen.opacity, lineWidth });
      context.stroke(path);
    }
    if (label) context.fillText(label.text, ...inPixels(label.place));
  }
}
