/** The calls' settings. They have the names of the command's flags, with `_` for `-`. */

import type { FlowSettings, LensSettings, PointProblem, Problem, Room, Weighing } from "../protocol/types";
import type { NumberArray } from "./data";

type Weights = readonly number[] | NumberArray;

export interface BlendOptions extends Weighing {
  /** One for each input. Only their proportions matter, and by default they are equal. */
  weights?: Weights;
  /** Smooths the blend by a Gaussian with this deviation. The frame is 2 wide. */
  blur?: number;
}

export interface PlanOptions extends Pick<PointProblem, "cost" | "epsilon" | "tolerance" | "max_scalings"> {
  /** One for each point, and by default equal. */
  source_weights?: Weights;
  target_weights?: Weights;
}

export interface LensOptions extends LensSettings, Weighing {}

export interface FlowOptions extends FlowSettings, Room, Weighing {}

export interface DirichletOptions extends Problem {
  /** About the side of a cell, for a named domain. */
  h?: number;
  /** The points along each axis of the grid on which errors are measured. */
  grid?: number;
}

export interface Sized {
  /** The longer side in pixels. */
  size?: number;
}

export interface BlendView extends Sized {
  /** The mass itself, which is the default, or the pictures' colours. */
  show?: "mass" | "picture";
}

export interface WallView extends Sized {
  /** Gives the light its own size. */
  blurred?: boolean;
}

export interface SliceView extends Sized {
  /** In 3D, from 0 for the lowest z to 1. By default it is the middle. */
  height?: number;
}
