/** What the page gets of a scene: its buffers, or where the page has no WebGL2, its picture. */

import { transfer } from "comlink";

import type { Drawn, Heavy, Order, Scene, SceneBuffers, View } from "../protocol/types";

/** Every graphics card with WebGL2 takes these, and a phone has the memory. */
const MOST_TEXELS = { picture: 2048, volume: 256 };

/** What a scene shows. */
export interface Origin {
  /** Changes whenever the picture's pixels do. */
  name: string;
  isVolume: boolean;
  isSolid: boolean;
  heavy: Heavy;
}

export function drawInSoftware(scene: Scene, view: View): ImageData {
  const image = scene.draw(view);
  return transfer(image, [image.data.buffer]);
}

export function render(
  scene: Scene,
  { name, isVolume, isSolid, heavy }: Origin,
  { view, held, hazeSize, texels = Infinity }: Order,
): Drawn {
  const { kind } = view.show;
  if (!held) {
    const hasHaze = (): boolean => isSolid && view.see_through > 0 && (isVolume || scene.cutout() !== undefined);
    return drawInSoftware(scene, hazeSize && hasHaze() ? { ...view, size: hazeSize } : view);
  }
  const mesh = scene.mesh();
  const cutout = kind === "mass" ? undefined : scene.cutout();
  const hasLevels = isSolid && kind === "potential" && !cutout;
  const hasInside = isSolid && kind !== "mass" && !hasLevels;
  const side = Math.min(isSolid ? Infinity : texels, MOST_TEXELS[isVolume ? "volume" : "picture"]);
  // Only what is made of the picture's own pixels outlasts a solve.
  const names: SceneBuffers["names"] = {
    texture: kind === "flow" || kind === "density" ? undefined : `${name} ${side}`,
    inside: hasInside && !cutout ? name : undefined,
  };
  const lacks = (part: keyof typeof names): boolean => names[part] === undefined || names[part] !== held[part];
  const { shape, rgba, ...colouring } = scene.colouring(view.show, lacks("texture") ? side : 1);
  const buffers = {
    ...colouring,
    mesh,
    cutout,
    names,
    heavy,
    texture: lacks("texture") ? { shape, rgba } : undefined,
    inside: hasInside && lacks("inside") ? scene.inside() : undefined,
    levels: hasLevels ? scene.levelTriangles() : undefined,
  };
  const large = [
    mesh.before,
    mesh.after,
    mesh.potential,
    mesh.masses,
    rgba,
    cutout?.source_mask.rgba,
    cutout?.target_mask?.[0].rgba,
    buffers.inside?.slopes,
    buffers.inside?.tints,
  ];
  return transfer(
    buffers,
    large.flatMap((own) => (own ? [own.buffer] : [])),
  );
}
