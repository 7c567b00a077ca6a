/** A function on a 3D domain, drawn with the domain's mesh. It can be turned and cut without the worker. */

import type { BufferInfo } from "twgl.js";

import { LIBRARY } from "../../protocol/constants";
import type { Pieces } from "../../protocol/types";
import { Camera } from "../../render/camera";
import type { Gpu, Pass } from "../../render/gpu/gpu";
import { ofColours } from "../../render/gpu/materials";
import type { Quality } from "../../render/pace";
import type { Painting } from "../../render/screen";
import { type Scale, spanOf } from "../../ui/colours";
import type { Settings } from "./problem";
import fragment from "./surface.frag?raw";
import vertex from "./surface.vert?raw";
import { Field, type Surface } from "./surfaces";

/** They are evenly spread over the scale. An even number leaves out an error of 0, which would hide the others. */
const LEVELS = { sequential: 12, diverging: 4 };
/** An error peaks in a few places. So much of the nodes may lie past each end of its scale, which leaves the rest visible. */
const OUTLIERS = 0.01;
const THEMES = {
  light: { wall: [0.85, 0.86, 0.89], ink: [0.1, 0.11, 0.14] },
  dark: { wall: [0.2, 0.22, 0.27], ink: [0.9, 0.91, 0.93] },
};
/** A cut along faces of the mesh would belong to two tetrahedra, so it is moved by this share of the depth. */
const NUDGE = 1e-4;

export const DARK_THEME = matchMedia("(prefers-color-scheme: dark)");

export class DomainView {
  /** The values at the ends of its scale. */
  readonly span: [number, number];
  readonly #field: Field;
  readonly #scale: Scale;
  readonly #middle: number[];
  readonly #depths: number[];
  readonly #radius: number;

  constructor(pieces: Pieces, jets: Float32Array, scale: Scale) {
    this.#field = new Field(pieces, jets);
    this.#scale = scale;
    const outliers = scale === "diverging" ? OUTLIERS : 0;
    this.span = spanOf(scale, this.#field.quantile(outliers), this.#field.quantile(1 - outliers));
    const { points } = pieces;
    const ends = [0, 1, 2].map((axis) => {
      const own = points.filter((_, index) => index % 3 === axis);
      return [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b))];
    });
    this.#middle = ends.map(([low = 0, high = 0]) => (low + high) / 2);
    this.#depths = ends[2] ?? [];
    let radius = 0;
    for (let first = 0; first < points.length; first += 3)
      radius = Math.max(radius, Math.hypot(...this.#middle.map((along, axis) => (points[first + axis] ?? 0) - along)));
    this.#radius = radius;
  }

  /** The z at a share of the domain's depth. */
  zAt(share: number): number {
    const [low = 0, high = 0] = this.#depths;
    return low + share * (high - low);
  }

  painting({ turn, zoom, slice, surfaces }: Settings, size: number): Painting {
    const theme = THEMES[DARK_THEME.matches ? "dark" : "light"];
    const camera = new Camera(turn, (1.02 * this.#radius) / zoom, 0, this.zAt(Math.max(slice, 2 * NUDGE) - NUDGE));
    const paint = (gpu: Gpu, quality: Quality): void => {
      const side = Math.min(Math.round(size * quality.scale), gpu.largestSide);
      const count = LEVELS[this.#scale];
      const [least, most] = this.span;
      const uniforms = {
        ...camera.uniforms,
        ...theme,
        middle: this.#middle,
        range: most > least ? [least, most] : [least - 1, least + 1],
        levels: count,
        lineWidth: Math.max(1, side / 520),
        colours: gpu.texture("colours", [this], () => ofColours(LIBRARY.gradients[this.#scale])),
      };
      const draw = (name: string, geometry: BufferInfo, depth: number, blend?: Pass["blend"]): void =>
        gpu.draw({
          shaders: { vertex, fragment },
          defines: { [name]: true },
          uniforms: { ...uniforms, depth },
          geometry,
          blend,
          isDepthTested: true,
        });
      const kept = (slot: string, make: () => Surface, ...from: unknown[]): BufferInfo =>
        gpu.geometry(slot, [this, ...from], () => attributesOf(make()));
      const field = this.#field;
      const whole = kept("mesh", () => this.#field.boundary(false));
      gpu.frame(side, quality.isSmoothed, true, () => {
        if (surfaces === "solid") {
          draw(
            "SOLID",
            kept("boundary", () => field.boundary(true)),
            camera.depth,
          );
          draw(
            "SOLID",
            kept("face", () => field.face(camera.depth), slice),
            camera.depth + 1,
          );
        } else {
          const isFine = quality.stride === 1;
          const levels = Array.from({ length: count }, (_, index) => least + ((index + 0.5) * (most - least)) / count);
          draw(
            "LEVEL_SET",
            kept(`levels ${String(isFine)}`, () => field.levelSets(levels, isFine)),
            camera.depth,
          );
        }
        draw("WALL", whole, camera.depth);
        draw("CAGE", whole, surfaces === "solid" ? camera.depth : this.zAt(-1), "over");
      });
    };
    return { kind: "domain", from: [this, theme, JSON.stringify([turn, zoom, slice, surfaces, size])], paint };
  }
}

function attributesOf(surface: Surface): Record<string, { numComponents: number; data: Float32Array }> {
  const part = (numbers: number[], numComponents: number): { numComponents: number; data: Float32Array } => ({
    numComponents,
    data: new Float32Array(numbers),
  });
  return {
    place: part(surface.place, 3),
    normal: part(surface.normal, 3),
    value: part(surface.value, 1),
    shares: part(surface.shares, 4),
  };
}
