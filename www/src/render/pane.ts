/** From a scene to a screen. With WebGL2 the scene's buffers are fetched once, and otherwise every picture is. */

import type { Drawn, Order, SceneBuffers, Subject, View } from "../protocol/types";
import type { Solver } from "../solver/client";
import type { Motion } from "./camera";
import { drawScene } from "./gpu/scene";
import { clamp } from "../ui/numbers";
import { Screen } from "./screen";

/** The software rasteriser's limits. A haze takes it far longer than a surface. */
const SOFTWARE_SIZES = { sharp: 1280, moving: 512, preview: 256, movingHaze: 200 };

/** A picture is halved until it fits, so it keeps one and a half texels for each pixel at least. */
function texelsFor(size: number): number {
  return clamp(128 * Math.ceil((3 * size) / 128), 1024, 2048);
}

export type Look = Motion & Required<Pick<View, "show">>;

export class Pane {
  readonly screen: Screen;
  readonly #solver: Solver;
  /** The last scene that came, whose textures the next one may share. */
  #buffers: SceneBuffers | undefined;
  /** How it is on show, unless plain pixels are. */
  #look: Look | undefined;
  #fetched: { result: object; content: string } | undefined;

  constructor(solver: Solver, selector: string, onChange: () => void) {
    this.screen = new Screen(selector, onChange);
    this.#solver = solver;
  }

  get scene(): SceneBuffers | undefined {
    return this.screen.hasGpu && this.#look ? this.#buffers : undefined;
  }

  /** What to ask the worker for. */
  order(look: Look, haste: "sharp" | "moving" | "preview"): Order {
    const { hasGpu, size } = this.screen;
    const { texture, inside } = this.#buffers?.names ?? {};
    if (hasGpu) return { view: look, held: { texture, inside }, texels: texelsFor(size) };
    const view = { ...look, size: Math.min(size, SOFTWARE_SIZES[haste]) };
    return { view, hazeSize: haste === "sharp" ? undefined : SOFTWARE_SIZES.movingHaze };
  }

  /** `result` stands for the solve that the subject belongs to. `look` is read again after a wait. */
  async draw(result: object, subject: Subject, look: () => Look, isMoving: () => boolean): Promise<void> {
    const order = this.order(look(), isMoving() ? "moving" : "sharp");
    const { show } = order.view;
    const content = JSON.stringify([subject, order.held ? [show, order.texels] : order]);
    if (this.#fetched?.result !== result || this.#fetched.content !== content) {
      const drawn = await this.#solver.ask<Drawn>(({ transport }) => transport.render(subject, order));
      this.#take(drawn, { ...look(), show });
      this.#fetched = { result, content };
    }
    this.move(look(), isMoving());
  }

  /** Shows a passing picture, which the next drawing replaces. */
  preview(drawn: Drawn, look?: Look): void {
    this.#fetched = undefined;
    this.#take(drawn, look);
    if (look) this.move(look, true);
  }

  /** Gives the scene on show other pixels, from its next drawing on. */
  recolour({ width, height, data }: ImageData): void {
    if (!this.#buffers) return;
    const names = { ...this.#buffers.names, texture: undefined };
    this.#buffers = { ...this.#buffers, names, texture: { shape: [width, height, 1], rgba: data } };
  }

  /** Draws the scene on show in another way, which needs no worker. */
  move({ time, turn, cut, zoom, see_through, fill, shadow }: Motion, isMoving: boolean): void {
    const { scene } = this;
    const show = this.#look?.show;
    if (!scene || !show) return;
    const view = { time, turn, cut, zoom, see_through, fill, shadow, show, size: this.screen.size };
    const isSolid = scene.mesh.shape[2] > 1;
    const hasHaze =
      isSolid && (show.kind === "mass" || scene.cutout !== undefined || (see_through > 0 && !!scene.inside));
    this.screen.paint(
      {
        kind: hasHaze ? "haze" : isSolid ? "solid" : "flat",
        from: [scene, JSON.stringify(view)],
        isPassing: !this.#fetched,
        paint: (gpu, quality) => drawScene(gpu, scene, view, quality),
      },
      isMoving,
    );
  }

  #take(drawn: Drawn, look: Look | undefined): void {
    if (drawn instanceof ImageData) {
      this.#look = undefined;
      this.screen.show(drawn);
      return;
    }
    const { texture = this.#buffers?.texture, names } = drawn;
    const held = this.#buffers;
    if (!texture || !look) return;
    const inside = drawn.inside ?? (names.inside && names.inside === held?.names.inside ? held.inside : undefined);
    this.#buffers = { ...drawn, texture, inside };
    this.#look = look;
  }
}
