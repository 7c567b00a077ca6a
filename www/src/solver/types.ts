/** The plain objects that the wasm bindings take and return. The library documents their fields. */

import type * as Bindings from "../../wasm/plain/brenier";

export type Wasm = typeof Bindings;
export type { Answer, RivalWarp, Source, Warp } from "../../wasm/plain/brenier";

export type Point = [number, number];
export type Role = "sample" | "target";

export interface Problem {
  sample: string;
  target: string;
  onto: string;
  mode: string;
  centre: number[];
  rounds: number | null;
  contrast: number;
  heavy: string;
  cells: number | null;
}

export interface View {
  size: number;
  time?: number;
  turn?: number[];
  cut?: number;
  zoom?: number;
  show?: { kind: string; contrast: number; heavy: string };
}

export interface Rival {
  kind: string;
  degrees: number;
}

export interface Header {
  format: string;
  advice: string;
}

export interface Skeleton {
  edges: [Point, Point][];
  points: Point[];
  stride: number;
}

/** Rows run from the bottom up. */
export interface Density {
  shape: [number, number];
  values: Float64Array;
}

export interface Stroke {
  from: Point;
  to: Point;
  radius: number;
}

export interface Progress {
  iteration: number;
  round: number;
  residual: number;
  step: number;
}

export interface Summary {
  converged: boolean;
  complete: boolean;
  iterations: number;
  seconds: number;
  cells: number[];
  rounds?: number;
  extra_blur: number;
}

export interface Report extends Summary {
  cost: number;
  mass_error: number;
  boundary_error: number;
  folded: number;
  notes: string[];
}

export interface Dirichlet {
  exact?: string;
  f?: string;
  g?: string;
  equation?: string;
  degree?: number;
  smoothness?: number;
  method?: string;
  adapt?: boolean;
  max_iterations?: number;
}

export interface Iterate {
  residual: number;
  running_mean: number;
  laplacian: number;
  smallest_eigenvalue: number;
  contraction: number | null;
  rho: number | null;
  l2: number | null;
}

export interface DirichletReport {
  converged: boolean;
  iterations: number;
  seconds: number;
  dimension: number;
  simplices: number;
  unknowns: number;
  l2?: number;
  h1?: number;
  max?: number;
  notes: string[];
  history: Iterate[];
}

export interface Slice {
  z: number;
  values: Float64Array;
  errors: Float64Array;
}

export interface PublishedRow {
  table: number;
  by: string;
  solution: string;
  domain: string;
  degree: number | null;
  h: number | null;
  simplices: number | null;
  l2: number | null;
  h1: number | null;
}
