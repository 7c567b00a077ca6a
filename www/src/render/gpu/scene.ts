/** Draws a scene with WebGL2, as src/render/software does without. */

import type { SceneBuffers, View } from "../../protocol/types";
import { cameraFor, depthBehind, radiusOf } from "../camera";
import type { Quality } from "../pace";
import type { Gpu } from "./gpu";
import { drawHaze } from "./haze";
import { drawMass } from "./mass";
import { type Drawing, prepare } from "./materials";
import fragment from "./shaders/levels.frag?raw";
import vertex from "./shaders/levels.vert?raw";
import { drawOutside, drawPicture, drawSides } from "./sides";

/** How far the far walls fade to clay, behind a volume's bodies and behind a single picture. */
const PALLOR = { volume: 0.1, picture: 0.6 };

function drawLevels({ gpu, uniforms }: Drawing, triangles: Float32Array): void {
  const part = (first: number, numComponents: number): { numComponents: number; data: Float32Array } => ({
    numComponents,
    data: triangles.filter((_, index) => index % 7 >= first && index % 7 < first + numComponents),
  });
  const geometry = gpu.geometry("levels", [triangles], () => ({
    before: part(0, 3),
    after: part(3, 3),
    level: part(6, 1),
  }));
  gpu.draw({ shaders: { vertex, fragment }, defines: {}, uniforms, geometry, isDepthTested: true });
}

/** The far walls, then what the box holds, and then its near walls as glass. */
function drawSeenThrough(drawing: Drawing, size: number, seeThrough: number): void {
  const [{ inside }, { depth }] = [drawing.scene, drawing.camera];
  const pallor = PALLOR[inside ? "volume" : "picture"];
  drawSides(drawing, { facing: "far", defines: { FAR_WALL: true }, uniforms: { pallor } });
  // A single picture has nothing inside. Its front turns to glass, and lays the picture open.
  const from = depthBehind(seeThrough);
  if (inside) drawHaze(drawing, inside, size, seeThrough);
  else drawOutside(drawing, Math.min(depth, from));
  drawSides(drawing, { facing: "near", defines: { GLASS: true }, uniforms: inside ? {} : { from }, blend: "over" });
}

export function drawScene(gpu: Gpu, scene: SceneBuffers, view: Required<View>, quality: Quality): void {
  const camera = cameraFor(scene.mesh, view);
  const size = Math.min(Math.round(view.size * quality.scale), gpu.largestSide);
  const drawing = prepare(gpu, scene, camera, quality);
  const { cutout, inside, levels } = scene;
  // A draft of a shape does without ranking its cells.
  const hasDepth = camera.isSolid ? levels !== undefined : cutout !== undefined && quality.isSmoothed;
  // An upright box has no steps to smooth, nor has a mask's outline. Four samples would double a processor's time.
  const isSmooth = !camera.isSolid && (view.time === 0 || (view.time === 1 && !!cutout?.target_mask));
  gpu.frame(size, quality.isSmoothed && !(gpu.isEmulated && isSmooth), hasDepth, () => {
    if (camera.isSolid && view.shadow) gpu.cover(undefined, { SHADOW: true }, { radius: radiusOf(view) });
    if (view.show.kind === "mass") drawMass(drawing, size);
    else if (!camera.isSolid)
      drawPicture(
        drawing,
        size,
        hasDepth ? { isDepthTested: true, defines: { RANKED: true } } : { blend: cutout && "over" },
      );
    else if (levels) drawLevels(drawing, levels);
    else if (cutout && inside) drawHaze(drawing, inside, size, view.see_through);
    else if (view.see_through > 0) drawSeenThrough(drawing, size, view.see_through);
    else drawOutside(drawing, camera.isCut ? camera.depth : undefined, view.fill === "faces");
  });
}
