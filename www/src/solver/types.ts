/** The plain objects that the wasm bindings take and return. The library documents their fields. */

import type * as Bindings from "../../public/wasm/brenier";

export type Wasm = typeof Bindings;
export type { Source, Warp } from "../../public/wasm/brenier";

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
  show?: { kind: "picture" } | { kind: "density"; contrast: number; heavy: string };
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
