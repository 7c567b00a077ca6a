/** A scene's buffers as textures, with the shaders' settings that go with them. */

import type { TextureOptions } from "twgl.js";

import type { SceneBuffers, Texture } from "../../protocol/types";
import type { Camera } from "../camera";
import type { Quality } from "../pace";
import type { Defines, Gpu, Uniforms } from "./gpu";
import { MeshTables, type Table } from "./mesh-tables";

/** What all passes of one frame share. */
export interface Drawing {
  gpu: Gpu;
  scene: SceneBuffers;
  camera: Camera;
  quality: Quality;
  tables: MeshTables;
  defines: Defines;
  uniforms: Uniforms;
}

const GL = globalThis.WebGL2RenderingContext;
/** A shape's empty parts are squeezed into slivers, on which a processor would spend most of its time. */
const MOST_TAPS = { usual: 8, emulatedShape: 3 };
const tablesOf = new WeakMap<object, MeshTables>();

function sized([width, height = 1, depth]: number[]): TextureOptions {
  return { width, height, ...(depth !== undefined && { depth, target: GL.TEXTURE_3D }) };
}

/** Half floats can be interpolated everywhere, and whole ones only fetched. */
export function ofTable({ shape, numbers }: Table, internalFormat: number = GL.RGBA16F): TextureOptions {
  return {
    ...sized(shape),
    src: numbers,
    internalFormat,
    minMag: internalFormat === GL.RGBA32F ? GL.NEAREST : GL.LINEAR,
  };
}

export function ofVoxels(shape: number[], src: ArrayBufferView, internalFormat: number = GL.RGBA8): TextureOptions {
  return { ...sized(shape), src, internalFormat };
}

export function ofColours(colours: number[][]): TextureOptions {
  return ofVoxels([colours.length], new Uint8Array(colours.flatMap((colour) => [...colour, 255])));
}

function ofVolume({ shape, rgba }: Texture): TextureOptions {
  return ofVoxels(shape, new Uint8Array(rgba.buffer));
}

/** With ever smaller copies, so that it does not shimmer where the map shrinks it. */
function picture(gpu: Gpu, slot: string, texture: Texture, quality: Quality, taps: number): WebGLTexture {
  const { gl, anisotropy } = gpu;
  const describe = (): TextureOptions => ({
    ...ofVoxels(texture.shape.slice(0, 2), new Uint8Array(texture.rgba.buffer)),
    premultiplyAlpha: 1,
    auto: true,
  });
  const made = gpu.texture(slot, [texture], describe);
  gl.bindTexture(gl.TEXTURE_2D, made);
  const filter = quality.blendsLevels ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR_MIPMAP_NEAREST;
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  if (anisotropy) gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, quality.isDirected ? taps : 1);
  return made;
}

export function prepare(gpu: Gpu, scene: SceneBuffers, camera: Camera, quality: Quality): Drawing {
  const { mesh, texture, scale, paint, relighting, cutout } = scene;
  const tables = tablesOf.get(mesh) ?? new MeshTables(mesh);
  tablesOf.set(mesh, tables);
  const [isVolume, [targetMask, targetSides] = []] = [texture.shape[2] > 1, cutout?.target_mask ?? undefined];
  const taps = gpu.isEmulated && cutout ? MOST_TAPS.emulatedShape : MOST_TAPS.usual;
  // One slice is looked up in half the time as a flat texture.
  const inPlane = (own: TextureOptions): TextureOptions => (camera.isSolid ? own : { ...own, target: GL.TEXTURE_2D });
  const uniforms: Uniforms = {
    ...camera.uniforms,
    clay: scene.clay.map((level) => level / 255),
    halfSides: [0, 1, 2].map((axis) => -(mesh.before[axis] ?? 0) || 1),
    axes: gpu.texture("axes", [mesh], () => ofTable(tables.axes(), GL.RGBA32F)),
    moves: gpu.texture("moves", [mesh], () => ofTable(tables.moves(), GL.RGBA32F)),
    slices: isVolume
      ? gpu.texture("volume", [texture], () => ofVolume(texture))
      : picture(gpu, "slices", texture, quality, taps),
  };
  if (scale) {
    uniforms.scale = [scale.offset, scale.per_grey, scale.per_field];
    uniforms.colours = gpu.texture("colours", [scale], () => ofColours(scale.colours));
  }
  // Half floats could not hold the densities of a great contrast.
  const unit = relighting ? 1 / (relighting.floor + relighting.slope) : 1;
  if (relighting ?? scale?.field)
    uniforms.fields = gpu.texture("fields", [scene], () =>
      inPlane(ofTable(tables.fields(relighting?.densities ?? mesh.potential, unit))),
    );
  if (relighting) {
    uniforms.relighting = [unit * relighting.floor, unit * relighting.slope, relighting.growth ** camera.time];
    uniforms.isDarkHeavy = relighting.heavy === "dark";
  }
  if (paint)
    uniforms.paint = gpu.texture("paint", [paint], () => ofVoxels([paint.side, paint.side], paint.cover, GL.R16F));
  if (targetMask)
    Object.assign(uniforms, {
      targetSides,
      targetMask: gpu.texture("targetMask", [cutout], () => inPlane(ofVolume(targetMask))),
    });
  if (cutout && !camera.isSolid) {
    uniforms.sourceMask = picture(gpu, "sourceMask", cutout.source_mask, quality, taps);
    uniforms.fill = picture(gpu, "fill", cutout.fill, quality, taps);
  }
  const defines = {
    SOLID: camera.isSolid,
    VOLUME: isVolume,
    SCALE: scale !== null,
    SWELLING: scale?.field === "swelling",
    POTENTIAL: scale?.field === "potential",
    RELIT: relighting !== null,
    PAINT: paint !== null,
    CUTOUT: cutout !== undefined,
    TARGET_MASK: targetMask !== undefined,
  };
  return { gpu, scene, camera, quality, tables, defines, uniforms };
}
