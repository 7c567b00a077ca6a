/** What passes between the page and the worker. The library's own types are generated from Rust. */

import type {
  Colouring,
  Cutout,
  Decoded,
  Heavy,
  Inside,
  Onto,
  ReadOptions,
  Rival,
  SceneMesh,
  Settings,
  Texture,
  View,
  Weighing,
} from "../../wasm/threads/brenier";

export type * from "../../wasm/threads/brenier";

export type Point = [number, number];
export type Triple = [number, number, number];
export type Role = "sample" | "target";

/** A module or its address and, unless they are bundled, the address of its bindings. */
export interface ModuleFiles {
  module: string | WebAssembly.Module;
  bindings?: string;
}

/** Names a picture that the worker keeps. */
export type PictureKey = string;

/** How the user wants a picture's files to be read. */
export type Reading = Required<Pick<ReadOptions, "range" | "spacing">>;

/** One file, from the library's decoders or from the browser's. */
export type FileContent = Decoded | { image: ImageData; note?: string };

/** What the page knows of a picture that the worker keeps. */
export interface Kept {
  /** Columns, rows and slices. */
  shape: number[];
  halfSides: Point;
  /** The longer side of the photo itself, if this is its working copy. */
  fullSide?: number;
}

/** One moment of a moving picture. */
export interface LiveFrame {
  colours: ImageData;
  /** A small copy without the camera's noise, which is weighed. */
  mass: ImageData;
}

/** Its `target` counts only onto a picture. */
export interface TransportProblem extends Required<Omit<Settings, "memory">>, Record<Role, PictureKey> {
  onto: Onto | "picture";
}

/** A picture where it is. If it is weighed, its empty parts are left out. */
export interface Unmoved {
  picture: PictureKey;
  isSolid: boolean;
  weighing?: Weighing;
}

/** What is drawn: such a picture, or the last map or a rival of it. */
export type Subject = Unmoved | { rival: Rival | undefined };

/** All that WebGL2 needs to draw a scene at any time and from any side. */
export interface SceneBuffers extends Omit<Colouring, keyof Texture> {
  mesh: SceneMesh;
  texture: Texture;
  heavy: Heavy;
  cutout: Cutout | undefined;
  inside: Inside | undefined;
  /** The triangles of a solid's nested surfaces, when it is coloured by its potential. */
  levels: Float32Array | undefined;
  /** Of the parts that other scenes can share. */
  names: Record<"texture" | "inside", string | undefined>;
}

export interface Order {
  view: View & Required<Pick<View, "show" | "see_through">>;
  /** Asks for buffers, without the parts of these names. Otherwise a picture is drawn in software. */
  held?: SceneBuffers["names"];
  /** The most that the longer side of a flat picture's texture needs. */
  texels?: number;
  /** The size of that picture if it has a haze. */
  hazeSize?: number | undefined;
}

export type Drawn = ImageData | (Omit<SceneBuffers, "texture"> & { texture: Texture | undefined });
