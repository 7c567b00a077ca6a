import type { Settings } from "../../app/settings";
import type { Store } from "../../app/store";
import type { Pictures } from "../../pictures/pictures";
import type { Sketch } from "../../pictures/sketch";
import type { Drawn, Order, Role, Subject, View } from "../../protocol/types";
import { type Look, Pane } from "../../render/pane";
import { Thumbnails } from "../../render/thumbnails";
import type { Solver } from "../../solver/client";
import { element } from "../../ui/dom";
import { Marks } from "./marks";
import type { Shown } from "./shown";

const THUMBNAIL_SIZE = 160;

/** Draws the source, the result, the target and the densities. */
export class Panes {
  readonly marks: Marks;
  /** Called when a pane needs drawing for a reason of its own. */
  onChange = (): void => undefined;
  readonly #store: Store;
  readonly #pictures: Pictures;
  readonly #thumbnails: Thumbnails;
  readonly #panes: Record<Role | "result", Pane>;

  constructor(store: Store, solver: Solver, pictures: Pictures) {
    this.#pictures = pictures;
    this.#store = store;
    this.#thumbnails = new Thumbnails(solver);
    const pane = (selector: string): Pane => new Pane(solver, selector, () => this.onChange());
    this.#panes = { result: pane("#result"), sample: pane("#source"), target: pane("#target") };
    this.marks = new Marks(store, this.#panes.sample.screen, this.#panes.result.screen);
  }

  /** Of the result, or with a kind, of a picture that does not move. */
  look(unmoved?: Settings["show"]): Look {
    const { show, mode, onto, contrast, heavy, relight } = this.#store.settings;
    const isRelit =
      !unmoved && relight && show === "picture" && mode === "mass" && onto === "picture" && !this.#store.isSolid;
    const kind = isRelit ? "relit" : (unmoved ?? show);
    return {
      ...this.#store.motion,
      ...(unmoved && { time: 0 }),
      show: kind === "flow" ? { kind, contrast: mode === "mass" ? contrast : 1, heavy } : { kind },
    };
  }

  /** What to ask of a solve's coarse results, and how to show them. */
  previews(): { order: Order; show: (drawn: Drawn) => void } {
    const [{ result }, look] = [this.#panes, this.look()];
    return {
      order: result.order(look, "preview"),
      show: (drawn) => result.preview(drawn, { ...look, ...this.#store.motion }),
    };
  }

  /** At once, since the worker's copy lags behind the hand. */
  showSketch(role: Role, sketch: Sketch): void {
    this.#panes[role].preview(sketch.pixels());
  }

  /** Empties the result, and the pane of a role that has nothing in it. */
  clear(role: Role): void {
    this.#panes.result.preview(new ImageData(1, 1));
    if (this.#store.settings[role] !== "drawing") this.#panes[role].preview(new ImageData(1, 1));
  }

  /** Follows a drag with what is on show, even while the worker is busy. */
  move(): void {
    const { motion, settings } = this.#store;
    this.#panes.result.move(motion, true);
    this.#panes.sample.move({ ...motion, time: 0 }, true);
    if (settings.onto === "picture") this.#panes.target.move({ ...motion, time: 0 }, true);
    this.marks.move();
  }

  async draw(shown: Shown): Promise<void> {
    const [{ problem, isSolid, isDraft }, rival] = [shown.facts, shown.rival(this.#store.settings)];
    const [{ show }, isMoving] = [this.#store.settings, (): boolean => this.#store.isDragging];
    const unmoved = (role: Role, kind: string): Subject => {
      const isWeighed = shown.mayHaveGaps || kind === "mass" || (problem.mode === "mass" && problem.empty_below > 0);
      return { picture: `${role} ${problem[role]}`, isSolid, ...(isWeighed && { weighing: shown.weighing }) };
    };
    const drawUnmoved = async (role: Role, kind: typeof show): Promise<void> => {
      const sketch = this.#pictures.sketch(`${role} ${this.#store.settings[role]}`);
      const isSketching = problem.mode === "shape" && !isSolid && (kind === "picture" || isDraft);
      const subject = kind === "potential" ? { rival } : unmoved(role, kind);
      if (!sketch || !isSketching) await this.#panes[role].draw(shown, subject, () => this.look(kind), isMoving);
      // The pen shows its own strokes.
      else if (!isDraft) this.showSketch(role, sketch);
    };

    // Asked for together, the panes change in the same frame.
    await Promise.all([
      this.#panes.result.draw(shown, { rival }, () => this.look(), isMoving),
      drawUnmoved("sample", show === "area" ? "picture" : show),
      problem.onto === "picture" && drawUnmoved("target", show === "area" || show === "potential" ? "picture" : show),
    ]);
    const { scene } = this.#panes.result;
    if (scene) shown.keepMesh(rival, scene.mesh);
    await this.marks.draw(shown);
    if (problem.mode !== "mass" || isDraft) return;
    const density: View = {
      size: THUMBNAIL_SIZE,
      cut: 0.5,
      time: 0,
      show: { kind: "density", contrast: problem.contrast, heavy: problem.heavy },
    };
    const drawDensity = (selector: string, role: Role): Promise<void> =>
      this.#thumbnails.draw(element(selector, HTMLCanvasElement), shown, unmoved(role, "density"), density);
    await drawDensity("#density", "sample");
    if (problem.onto === "picture") await drawDensity("#target-density", "target");
  }
}
