/** A WebGL2 context, with the programs, textures and targets that have been made in it. */

import {
  type BufferInfo,
  createBufferInfoFromArrays,
  createFramebufferInfo,
  createProgramInfo,
  createTexture,
  drawBufferInfo,
  type FramebufferInfo,
  type ProgramInfo,
  setBuffersAndAttributes,
  setUniforms,
  type TextureOptions,
} from "twgl.js";

import common from "./shaders/common.glsl?raw";
import coverFragment from "./shaders/cover.frag?raw";
import coverVertex from "./shaders/cover.vert?raw";

export type Uniforms = Record<string, number | boolean | ArrayLike<number> | WebGLTexture | undefined>;

export interface Shaders {
  vertex: string;
  fragment: string;
}

/** Each name that is true is defined in the shaders. */
export type Defines = Record<string, boolean>;

export interface Geometry extends BufferInfo {
  /** The numbers of the indices at which another draw begins. */
  breaks?: number[];
}

export interface Pass {
  shaders: Shaders;
  defines: Defines;
  uniforms: Uniforms;
  geometry: Geometry;
  /** How it combines with what is there. By default it replaces that. */
  blend?: "over" | "add" | undefined;
  /** Which triangles to keep. */
  facing?: "near" | "far" | undefined;
  isDepthTested?: boolean;
}

/** The nodes of a flat mesh need so many. */
const LEAST_3D_SIDE = 1024;
const COVER: Shaders = { vertex: coverVertex, fragment: coverFragment };

interface Kept {
  from: readonly unknown[];
  made: unknown;
  free: () => void;
}

export class Gpu {
  readonly gl: WebGL2RenderingContext;
  /** The extension for filtering along a direction, where there is one. */
  readonly anisotropy: EXT_texture_filter_anisotropic | null;
  /** Whether the browser says that the processor stands in for a graphics card. Not all do. */
  readonly isEmulated: boolean;
  /** The driver's limit on the side of a frame. */
  readonly largestSide: number;
  readonly #programs = new Map<string, ProgramInfo>();
  readonly #kept = new Map<string, Kept>();
  readonly #unchecked: string[] = [];
  #target: { framebuffer: WebGLFramebuffer | null; size: number } = { framebuffer: null, size: 0 };

  /** `undefined` if the browser has no WebGL2 or too little of it, or the address says `?gpu=0`. */
  static of(canvas: HTMLCanvasElement): Gpu | undefined {
    if (new URLSearchParams(location.search).get("gpu") === "0") return undefined;
    // The drawing is kept, so that scripts can read it with toDataURL.
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false, preserveDrawingBuffer: true });
    if (!gl || gl.getParameter(gl.MAX_3D_TEXTURE_SIZE) < LEAST_3D_SIDE) return undefined;
    const hasFloatTargets = gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float");
    return hasFloatTargets ? new Gpu(gl) : undefined;
  }

  private constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
    const info = gl.getExtension("WEBGL_debug_renderer_info");
    this.isEmulated = /swiftshader|llvmpipe|software|basic render/i.test(
      String(info && gl.getParameter(info.UNMASKED_RENDERER_WEBGL)),
    );
    const limits = [gl.MAX_RENDERBUFFER_SIZE, gl.MAX_TEXTURE_SIZE].map((name) => gl.getParameter(name) as number);
    this.largestSide = Math.min(...limits, ...((gl.getParameter(gl.MAX_VIEWPORT_DIMS) as Int32Array | null) ?? []));
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  }

  /** The texture in a slot. It is made anew only when one of the things that it is made from is another. */
  texture(slot: string, from: readonly unknown[], describe: () => TextureOptions): WebGLTexture {
    const { gl } = this;
    const make = (): WebGLTexture =>
      createTexture(gl, { minMag: gl.LINEAR, wrap: gl.CLAMP_TO_EDGE, auto: false, ...describe() });
    return this.#keep(slot, from, make, (texture) => gl.deleteTexture(texture));
  }

  /** The same for triangles. Without attributes, a shader goes by the numbers in `indices`. */
  geometry<Arrays extends Parameters<typeof createBufferInfoFromArrays>[1]>(
    slot: string,
    from: readonly unknown[],
    describe: () => Arrays,
    breaksOf?: (arrays: Arrays) => number[],
  ): Geometry {
    const { gl } = this;
    return this.#keep(
      slot,
      from,
      () => {
        const arrays = describe();
        return { ...createBufferInfoFromArrays(gl, arrays), breaks: breaksOf?.(arrays) };
      },
      ({ attribs = {}, indices }) => {
        for (const buffer of [indices, ...Object.values(attribs).map((own) => own.buffer)])
          gl.deleteBuffer(buffer ?? null);
      },
    );
  }

  /** Lets `paint` draw a frame, with four samples a pixel or with one. */
  frame(size: number, isSmoothed: boolean, hasDepth: boolean, paint: () => void): void {
    const { gl } = this;
    if (gl.canvas.width !== size || gl.canvas.height !== size) Object.assign(gl.canvas, { width: size, height: size });
    if (Math.min(gl.drawingBufferWidth, gl.drawingBufferHeight) < size) this.#refuse(`a frame of ${size} pixels`);
    const samples = isSmoothed ? 4 : 1;
    const formats = [gl.RGBA8, ...(hasDepth ? [gl.DEPTH_COMPONENT24] : [])];
    const attachments = formats.map((format) => ({ format, samples }));
    const own = isSmoothed || hasDepth ? this.#framebuffer("frame", size, attachments) : undefined;
    this.#aimAt(own?.framebuffer ?? null, size);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    paint();
    if (!own) return;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.blitFramebuffer(0, 0, size, size, 0, 0, size, size, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }

  /** Lets `paint` draw into a texture of half floats, in which many faint layers add up without banding. */
  layer(size: number, paint: () => void): WebGLTexture | undefined {
    const { gl } = this;
    const before = this.#target;
    const options = { internalFormat: gl.RGBA16F, format: gl.RGBA, type: gl.HALF_FLOAT, minMag: gl.LINEAR };
    const { framebuffer, attachments } = this.#framebuffer("layer", size, [{ ...options, wrap: gl.CLAMP_TO_EDGE }]);
    this.#aimAt(framebuffer, size);
    gl.clear(gl.COLOR_BUFFER_BIT);
    paint();
    this.#aimAt(before.framebuffer, before.size);
    return attachments[0];
  }

  draw({ shaders, defines, uniforms, geometry, blend, facing, isDepthTested }: Pass): void {
    const { gl } = this;
    this.#checkMade();
    const program = this.#program(shaders, defines);
    if (!program || geometry.numElements === 0) return;
    for (const [ability, isWanted] of [
      [gl.BLEND, blend],
      [gl.CULL_FACE, facing],
      [gl.DEPTH_TEST, isDepthTested],
    ] as const)
      gl[isWanted ? "enable" : "disable"](ability);
    gl.blendFunc(gl.ONE, blend === "over" ? gl.ONE_MINUS_SRC_ALPHA : gl.ONE);
    gl.cullFace(facing === "far" ? gl.FRONT : gl.BACK);
    gl.depthMask(!blend);
    gl.useProgram(program.program);
    setUniforms(program, uniforms);
    // A fresh one, so that no attribute of another pass stays enabled.
    const attributes = gl.createVertexArray();
    gl.bindVertexArray(attributes);
    setBuffersAndAttributes(gl, program, geometry);
    const { breaks = [] } = geometry;
    [0, ...breaks].forEach((first, part) => {
      // A driver that draws in tiles keeps all corners until it is told to get on with them.
      if (part > 0) gl.flush();
      const count = (breaks[part] ?? geometry.numElements) - first;
      drawBufferInfo(gl, geometry, gl.TRIANGLES, count, first * Uint32Array.BYTES_PER_ELEMENT);
    });
    gl.deleteVertexArray(attributes);
    gl.depthMask(true);
  }

  /** Lays a texture over the whole frame. */
  cover(layer: WebGLTexture | undefined, defines: Defines = {}, uniforms: Uniforms = {}): void {
    this.draw({
      shaders: COVER,
      defines,
      uniforms: { layer, ...uniforms },
      geometry: { numElements: 3 },
      blend: "over",
    });
  }

  /** Frees all that it holds, without waiting for the garbage collector. */
  release(): void {
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  show(pixels: ImageData): void {
    const { width, height, data } = pixels;
    const src = new Uint8Array(data.buffer);
    const texture = this.texture("pixels", [pixels], () => ({ src, width, height, premultiplyAlpha: 1 }));
    this.frame(width, false, false, () => this.cover(texture, { TOP_DOWN: true }));
  }

  #aimAt(framebuffer: WebGLFramebuffer | null, size: number): void {
    this.#target = { framebuffer, size };
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer);
    this.gl.viewport(0, 0, size, size);
  }

  #framebuffer(slot: string, size: number, attachments: object[]): FramebufferInfo {
    const { gl } = this;
    return this.#keep(
      slot,
      [size, JSON.stringify(attachments)],
      () => {
        const made = createFramebufferInfo(gl, attachments, size, size);
        if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) this.#refuse(`the ${slot}`);
        return made;
      },
      (own) => {
        gl.deleteFramebuffer(own.framebuffer);
        for (const attachment of own.attachments)
          gl[attachment instanceof WebGLTexture ? "deleteTexture" : "deleteRenderbuffer"](attachment);
      },
    );
  }

  /** `undefined` if the context was lost meanwhile. */
  #program({ vertex, fragment }: Shaders, defines: Defines): ProgramInfo | undefined {
    const names = Object.keys(defines).filter((name) => defines[name]);
    const head = `#version 300 es\n${names.map((name) => `#define ${name}\n`).join("")}`;
    const key = head + vertex + fragment;
    if (!this.#programs.has(key)) {
      let complaint = "";
      const sources = [vertex, fragment].map((source) => head + common + source);
      const program = createProgramInfo(this.gl, sources, (own: string) => (complaint += own)) as ProgramInfo | null;
      if (program) this.#programs.set(key, program);
      else this.#refuse(`a shader: ${complaint}`);
    }
    return this.#programs.get(key);
  }

  /** Asking waits for the driver, so it is done only once for all that is new, for which memory may have run out. */
  #checkMade(): void {
    const slots = this.#unchecked.splice(0);
    if (slots.length > 0 && this.gl.getError() !== this.gl.NO_ERROR) this.#refuse(`the ${slots.join(" or the ")}`);
  }

  /** A lost context refuses everything, and is dealt with when its event comes. */
  #refuse(what: string): void {
    if (!this.gl.isContextLost()) throw new Error(`The graphics driver refused ${what}.`);
  }

  #keep<T>(slot: string, from: readonly unknown[], make: () => T, free: (made: T) => void): T {
    const known = this.#kept.get(slot);
    if (known?.from.length === from.length && known.from.every((own, index) => own === from[index]))
      return known.made as T;
    known?.free();
    this.#kept.delete(slot);
    const made = make();
    this.#unchecked.push(slot);
    this.#kept.set(slot, { from, made, free: () => free(made) });
    return made;
  }
}
