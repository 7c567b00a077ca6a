/** Draws for a file what a pane draws for the screen, with the same shaders. */

import type { SceneBuffers, View } from "../protocol/types";
import { contextOf, make } from "../ui/dom";
import { Gpu } from "./gpu/gpu";
import { drawScene } from "./gpu/scene";
import { Pace } from "./pace";

/** The context is kept for so long, so that the frames of a motion share it. */
const KEPT_MS = 10_000;

let kept: Gpu | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function release(): void {
  kept?.release();
  kept = undefined;
}

/** `undefined` if the driver cannot do it. */
export function drawOffscreen(scene: SceneBuffers, view: Required<View>): HTMLCanvasElement | undefined {
  clearTimeout(timer);
  timer = setTimeout(release, KEPT_MS);
  const gpu = (kept ??= Gpu.of(make("canvas", {})));
  if (!gpu || view.size > gpu.largestSide) return undefined;
  try {
    drawScene(gpu, scene, view, new Pace(gpu.isEmulated).atRest);
    const copy = contextOf(make("canvas", { width: view.size, height: view.size }));
    copy.drawImage(gpu.gl.canvas, 0, 0);
    if (!gpu.gl.isContextLost()) return copy.canvas;
  } catch (error) {
    console.warn(error);
  }
  release();
  return undefined;
}
