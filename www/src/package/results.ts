/**
 * What the calls give. Each `report` is the one that the command prints with `--json`, and says whether the solve has
 * converged. Coordinates are the command's too: x points right and y up, and a picture's longer side spans [−1, 1].
 */

import type {
  BlendReport,
  DirichletReport,
  DistanceReport,
  FlowReport,
  LensReport,
  Plan,
  Plot,
  Probe,
  RecolourReport,
  Report,
  StippleReport,
  UnbalancedPlan,
  View,
} from "../protocol/types";
import type { Abortable, Drawing, Grid, PointList } from "./data";
import type { BlendView, Sized, SliceView, WallView } from "./settings";

export interface TransportMap {
  report: Report;
  /** The potential u and the image at each point of the source. */
  probe: (points: PointList, options?: Abortable) => Promise<Probe>;
  /** Where points of the target came from. */
  preimages: (points: PointList, options?: Abortable) => Promise<number[][]>;
  /** The image of each pixel's centre, in the shape `[rows, columns, 2]` or `[slices, rows, columns, 3]`. */
  forward: (options?: Abortable) => Promise<Grid>;
  /** The same from the target's box back to the source. It is NaN outside the target, and where that is empty. */
  inverse: (options?: Abortable) => Promise<Grid>;
  /** u at the points of `forward`. */
  potential: (options?: Abortable) => Promise<Grid>;
  /** The masses at a time from 0 to 1, by default 1. They cover [−1, 1] along each axis, and sum to 1. */
  density: (time?: number, options?: Abortable) => Promise<Grid>;
  /** The carried picture in a square, on no ground. */
  draw: (view?: View & Abortable) => Promise<Drawing>;
}

export interface Distances {
  report: DistanceReport;
  /** In the order of the inputs. */
  matrix: Grid;
}

export interface Barycentre {
  report: BlendReport;
  /** They cover [−1, 1] along each axis, and sum to 1. */
  masses: Grid;
  draw: (view?: BlendView & Abortable) => Promise<Drawing>;
}

export interface Stippling {
  report: StippleReport;
  /** In the shape `[points, 2]`. */
  sites: Grid;
  draw: (view?: Sized & Abortable) => Promise<Drawing>;
  /** The text of an SVG file. */
  svg: (plot?: Plot & Abortable) => Promise<string>;
}

export interface Recoloured {
  report: RecolourReport;
  image: Drawing;
  /** The picture at a time from 0 to 1. */
  draw: (view?: { time?: number } & Abortable) => Promise<Drawing>;
}

/** Shipment k takes `mass[k]` from the source `from[k]` to the target `to[k]`. */
export interface Shipments {
  from: Uint32Array;
  to: Uint32Array;
  mass: Float64Array;
}

export interface BalancedShipments extends Shipments {
  report: Omit<Plan, "shipments" | "source_prices" | "target_prices">;
  source_prices: Float64Array;
  target_prices: Float64Array;
}

export interface UnbalancedShipments extends Shipments {
  report: Omit<UnbalancedPlan, "shipments" | "sent" | "received">;
  /** By each source. */
  sent: Float64Array;
  /** By each target. */
  received: Float64Array;
}

/** A closed mesh in millimetres. */
export interface Solid {
  /** x, y and z of each. */
  vertices: Grid<Float32Array>;
  /** Three vertices for each, anticlockwise as seen from outside. */
  facets: Grid<Uint32Array>;
}

export interface LensDesign {
  report: LensReport;
  /** The light on the wall. */
  draw: (view?: WallView & Abortable) => Promise<Drawing>;
  solid: (options?: Abortable) => Promise<Solid>;
  /** The bytes of a binary STL file. */
  stl: (options?: Abortable) => Promise<Uint8Array<ArrayBuffer>>;
  /** The bytes of an OBJ file. */
  obj: (options?: Abortable) => Promise<Uint8Array<ArrayBuffer>>;
}

export interface FlowEnd {
  report: FlowReport;
  /** On each of the picture's pixels. */
  masses: Grid;
  draw: (view?: Sized & Abortable) => Promise<Drawing>;
}

export interface DirichletSolution {
  report: DirichletReport;
  /** u and ∇u at each point. */
  probe: (points: PointList, options?: Abortable) => Promise<Probe>;
  /** u on a square of pixels around the mesh, by default 256 a side. It is NaN outside the mesh. */
  slice: (view?: SliceView & Abortable) => Promise<Grid>;
  /** The bytes of a file for ParaView. */
  vtu: (options?: Abortable) => Promise<Uint8Array<ArrayBuffer>>;
}
