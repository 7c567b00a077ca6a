/** From which side a scene is seen, and how near, as in src/render/camera.rs. */

import type { Point, SceneMesh, Triple, View } from "../protocol/types";

/** The settings that change only how a scene is drawn. */
export type Motion = Required<Pick<View, "time" | "turn" | "cut" | "zoom" | "see_through" | "fill" | "shadow">>;

/** Stands for no cut at all, and fits a shader's numbers. */
const FAR = 1e3;
/** A body that stands on a shadow is so many times smaller than its frame. */
const SHADOW_ROOM = 1.18;

export class Camera {
  /** Column by column, into x to the right, y up and z towards the viewer. */
  readonly rotation: number[];
  /** The distance from the origin that reaches the frame's edge. */
  readonly extent: number;
  /** The z beyond which everything is cut away. */
  readonly depth: number;
  readonly time: number;
  readonly isSolid: boolean;

  /** Without a turn, the scene is flat. */
  constructor(turn: number[] | undefined, extent: number, time = 0, depth = FAR) {
    const [right = 0, down = 0] = (turn ?? []).map((degrees) => (degrees * Math.PI) / 180);
    const [sine, cosine, tilt, upright] = [Math.sin(right), Math.cos(right), Math.sin(down), Math.cos(down)];
    this.rotation = [cosine, tilt * sine, -upright * sine, 0, upright, tilt, sine, -tilt * cosine, upright * cosine];
    this.extent = extent;
    this.time = time;
    this.depth = depth;
    this.isSolid = turn !== undefined;
  }

  get isCut(): boolean {
    return this.depth < FAR;
  }

  get uniforms(): Record<string, number | number[]> {
    const { rotation, extent, depth, time } = this;
    return { rotation, extent, depth, time };
  }

  /** One coordinate of a place as the viewer sees it, in the frame's half-sides. */
  seen([x, y, z]: Triple, axis: number): number {
    const { rotation } = this;
    return ((rotation[axis] ?? 0) * x + (rotation[3 + axis] ?? 0) * y + (rotation[6 + axis] ?? 0) * z) / this.extent;
  }

  project(place: Triple): Point {
    return [this.seen(place, 0), this.seen(place, 1)];
  }
}

/** The z that has this share of a solid's depth in front of it. */
export function depthBehind(share: number): number {
  return 1 - 2 * share;
}

/** Of the ball around a solid, in the frame's half-sides. */
export function radiusOf({ zoom, shadow }: Motion): number {
  return shadow ? zoom / SHADOW_ROOM : zoom;
}

export function cameraFor({ shape, before, extent }: SceneMesh, motion: Motion): Camera {
  const { time, turn, cut } = motion;
  if (shape[2] === 1) return new Camera(undefined, 1, time);
  const reach = (1 - time) * Math.hypot(...before.subarray(0, 3)) + time * extent;
  return new Camera(turn, reach / radiusOf(motion), time, cut > 0 ? depthBehind(cut) : FAR);
}
