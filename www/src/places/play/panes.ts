import { glimpse } from "../../pictures/glimpse";
import type { Pictures, Provided } from "../../pictures/pictures";
import type { Drawn, Order, Role, SceneBuffers, Unmoved, View } from "../../protocol/types";
import { AS_SHAPE } from "../../protocol/weighing";
import type { Motion } from "../../render/camera";
import { type Look, Pane } from "../../render/pane";
import { Thumbnails } from "../../render/thumbnails";
import type { Tools } from "../../shell/place";
import type { Store } from "../../shell/store";
import { element } from "../../ui/dom";
import { pictureOf, recipeOf } from "../../work/slots";
import type { Arrival } from "./arrival";
import { Grounds } from "./grounds";
import { Marks } from "./marks";
import type { Shown } from "./shown";
import { hasFaces, isRelit, motionOf, type Settings } from "./problem";

const THUMBNAIL_SIZE = 160;

/** Draws the source, the result, the target and the densities. */
export class Panes {
  readonly marks: Marks;
  readonly #store: Store<Settings>;
  readonly #pictures: Pictures;
  readonly #thumbnails: Thumbnails;
  readonly #panes: Record<Role | "result", Pane>;
  readonly #arrival: Arrival;
  readonly #grounds: Grounds;
  /** Whether the result on show is one that can have the picture on its faces. */
  #takesFaces = true;
  #hasDrawn = false;

  constructor({ store, solver, pictures, redraw }: Tools<Settings>, arrival: Arrival) {
    this.#arrival = arrival;
    this.#grounds = new Grounds(solver);
    this.#pictures = pictures;
    this.#store = store;
    this.#thumbnails = new Thumbnails(solver);
    const pane = (selector: string): Pane => new Pane(solver, selector, redraw);
    this.#panes = { result: pane("#result"), sample: pane("#source"), target: pane("#target") };
    this.marks = new Marks(
      store,
      (isUnmoved) => this.motion(isUnmoved),
      this.#panes.sample.screen,
      this.#panes.result.screen,
    );
    arrival.listeners.push(() => {
      if (!arrival.isUnderWay) return;
      if (this.#panes.result.scene) this.move();
      else redraw();
    });
  }

  /** What WebGL2 draws the result from, where it does. */
  get scene(): SceneBuffers | undefined {
    return this.#panes.result.scene;
  }

  /** The result's side, in the screen's own pixels. */
  get size(): number {
    return this.#panes.result.screen.size;
  }

  /** Gives the source and the result other pixels for their next drawing, if that needs no worker. Whether it has. */
  recolour(pixels: ImageData): boolean {
    const panes = [this.#panes.sample, this.#panes.result];
    if (this.#store.settings.show !== "picture" || panes.some(({ scene }) => !scene || scene.scale)) return false;
    for (const pane of panes) pane.recolour(pixels);
    return true;
  }

  /** Of the result, or of a picture that does not move. */
  motion(isUnmoved = false): Motion {
    const { setup } = this.#store;
    const motion = motionOf(setup.settings, this.#takesFaces && hasFaces(setup));
    return isUnmoved ? { ...motion, time: 0, shadow: false } : { ...motion, time: this.#arrival.time };
  }

  /** Of the result, or with a kind, of a picture that does not move. */
  look(unmoved?: Settings["show"]): Look {
    const { show, mode, contrast, heavy } = this.#store.settings;
    const kind = unmoved ?? (isRelit(this.#store.setup) ? "relit" : show);
    return {
      ...this.motion(unmoved !== undefined),
      show: kind === "flow" ? { kind, contrast: mode === "mass" ? contrast : 1, heavy } : { kind },
    };
  }

  /** What to ask of a solve's coarse results, and how to show them. */
  previews(): { order: Order; show: (drawn: Drawn) => void; end: () => void } {
    const { result } = this.#panes;
    const look = this.look();
    // A coarse result belongs to the new problem, so it does not fade as an outdated one does.
    const mark = (isPreview: boolean): void =>
      void element("#result-pane", HTMLElement).classList.toggle("previewing", isPreview);
    return {
      order: result.order(look, "preview"),
      show: (drawn) => {
        result.preview(drawn, { ...look, ...this.motion(), fill: look.fill });
        mark(true);
      },
      end: () => mark(false),
    };
  }

  /** Shows the source without waiting for the solver. */
  async showGlimpse(): Promise<void> {
    const { sample, result } = this.#panes;
    const { screen } = this.#arrival.isUnderWay ? result : sample;
    const pixels = await glimpse(recipeOf(this.#store.setup, "sample"), screen.size);
    if (!pixels || this.#hasDrawn) return;
    sample.preview(pixels);
    // That is where the motion starts.
    if (this.#arrival.isUnderWay) result.preview(pixels);
  }

  /** Shows the user's drawings as they are now, which needs no solve. */
  async showDrawings(): Promise<void> {
    await Promise.all([this.#showDrawing("sample"), this.#showDrawing("target")]);
  }

  /** A pane whose picture is about to be another fades with the result, until it is drawn again. */
  markReplaced(role: Role, isReplaced: boolean): void {
    element(`#stage [data-takes=${role}] .frame`, HTMLElement).toggleAttribute("data-result", isReplaced);
  }

  /** Shows the shapes alone, while one of them is empty and there is no result. */
  async showUnsolved(shapes: Partial<Record<Role, Provided>>, isSolid: boolean): Promise<void> {
    this.#hasDrawn = true;
    this.#panes.result.preview(new ImageData(1, 1));
    this.marks.forget();
    for (const role of ["sample", "target"] as const) {
      const shape = shapes[role];
      const pane = this.#panes[role];
      if (!shape || pictureOf(this.#store.setup, role).drawing) await this.#showDrawing(role);
      else if (shape.isBlank) pane.preview(new ImageData(1, 1));
      else {
        const subject = { picture: shape.key, isSolid, weighing: AS_SHAPE };
        await pane.draw(
          shape,
          subject,
          () => this.look("picture"),
          () => this.#store.isDragging,
        );
      }
    }
  }

  /** Follows a drag with what is on show, even while the worker is busy. */
  move(): void {
    this.#panes.result.move(this.motion(), true);
    this.#panes.sample.move(this.motion(true), true);
    if (this.#store.settings.onto === "picture") this.#panes.target.move(this.motion(true), true);
    this.marks.move();
  }

  async draw(shown: Shown): Promise<void> {
    const { problem, isSolid, isDraft, colours } = shown.facts;
    const rival = shown.rival(this.#store.settings);
    const { show } = this.#store.settings;
    const isMoving = (role?: Role): boolean => this.#store.isDragging || (colours !== undefined && role !== "target");
    this.#hasDrawn = true;
    this.#takesFaces = problem.mode === "free" && shown.facts.shape[2] === 1;
    const unmoved = (role: Role, kind: string): Unmoved => {
      const isWeighed = shown.mayHaveGaps || kind === "mass" || (problem.mode === "mass" && problem.empty_below > 0);
      const picture = role === "sample" && !isWeighed ? (colours ?? problem.sample) : problem[role];
      return { picture, isSolid, ...(isWeighed && { weighing: shown.weighing }) };
    };
    const drawUnmoved = async (role: Role, kind: typeof show): Promise<void> => {
      const drawing = colours && role === "sample" ? undefined : pictureOf(this.#store.setup, role).drawing;
      const isSketching = problem.mode === "shape" && !isSolid && (kind === "picture" || isDraft);
      const subject = kind === "potential" ? { rival } : unmoved(role, kind);
      // A live source's target stays as it is from frame to frame.
      const result = role === "target" ? (shown.facts.series ?? shown) : shown;
      if (!drawing || !isSketching)
        await this.#panes[role].draw(
          result,
          subject,
          () => this.look(kind),
          () => isMoving(role),
        );
      // The pen shows its own strokes.
      else if (!isDraft) await this.#showDrawing(role);
    };
    const density: View = {
      size: THUMBNAIL_SIZE,
      cut: 0.5,
      time: 0,
      show: { kind: "density", contrast: problem.contrast, heavy: problem.heavy },
    };
    const drawDensity = (selector: string, role: Role): Promise<void> | false =>
      problem.mode === "mass" &&
      !isDraft &&
      this.#thumbnails.draw(element(selector, HTMLCanvasElement), shown, unmoved(role, "density"), density);

    // Asked for together, the panes change in the same frame.
    await Promise.all([
      this.#panes.result.draw(
        shown,
        { rival },
        () => this.look(),
        () => isMoving() || this.#arrival.isUnderWay,
      ),
      drawUnmoved("sample", show === "area" ? "picture" : show),
      problem.onto === "picture" && drawUnmoved("target", show === "area" || show === "potential" ? "picture" : show),
      (!isDraft || colours !== undefined) && this.#grounds.suit(shown, show === "picture"),
      drawDensity("#density", "sample"),
      problem.onto === "picture" && drawDensity("#target-density", "target"),
    ]);
    const { scene } = this.#panes.result;
    if (scene) shown.keepMesh(rival, scene.mesh);
    await this.marks.draw(shown);
  }

  async #showDrawing(role: Role): Promise<void> {
    const { drawing } = pictureOf(this.#store.setup, role);
    if (!drawing || (role === "target" && this.#store.settings.onto !== "picture")) return;
    this.#panes[role].preview(await this.#pictures.pixelsOf(role, drawing));
  }
}
