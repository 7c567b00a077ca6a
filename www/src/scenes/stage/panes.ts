import type { Store } from "../../app/store";
import type { Pictures } from "../../pictures/pictures";
import type { Sketch } from "../../pictures/sketch";
import type { Role, Subject, View } from "../../protocol/types";
import { Renderer } from "../../render/renderer";
import type { Solver } from "../../solver/client";
import { element } from "../../ui/dom";
import { Marks } from "./marks";
import type { Shown } from "./shown";

const SHARP_SIZE = 1280;
const DRAFT_SIZE = 512;
const PREVIEW_SIZE = 256;
const THUMBNAIL_SIZE = 160;
const CANVASES = { sample: "#source", target: "#target" };

/** Draws the source, the result, the target and the densities. */
export class Panes {
  readonly result = element("#result", HTMLCanvasElement);
  readonly marks: Marks;
  readonly #store: Store;
  readonly #renderer: Renderer;
  readonly #pictures: Pictures;

  constructor(store: Store, solver: Solver, pictures: Pictures) {
    this.#pictures = pictures;
    this.#store = store;
    this.#renderer = new Renderer(solver);
    this.marks = new Marks(store);
  }

  view(size: number, kind = this.#store.settings.show): View {
    const {
      turn: [right = 0, down = 0],
      cut,
      zoom,
      time,
      mode,
      contrast,
      heavy,
    } = this.#store.settings;
    const show = kind === "flow" ? { kind, contrast: mode === "mass" ? contrast : 1, heavy } : { kind };
    return { size, turn: [right, down], cut, zoom, time, show };
  }

  previewView(): View {
    return this.view(PREVIEW_SIZE);
  }

  preview(pixels: ImageData): void {
    this.#renderer.preview(this.result, pixels);
  }

  /** At once, since the worker's copy lags behind the hand. */
  showSketch(role: Role, sketch: Sketch): void {
    this.#renderer.preview(element(CANVASES[role], HTMLCanvasElement), sketch.pixels());
  }

  /** Empties the result, and the pane of a role that has nothing in it. */
  clear(role: Role): void {
    this.preview(new ImageData(1, 1));
    if (this.#store.settings[role] !== "drawing")
      this.#renderer.preview(element(CANVASES[role], HTMLCanvasElement), new ImageData(1, 1));
  }

  async draw(shown: Shown): Promise<void> {
    const [{ problem, isSolid }, rival] = [shown.facts, shown.rival(this.#store.settings)];
    const sharp = Math.min(SHARP_SIZE, Math.max(PREVIEW_SIZE, Math.round(this.result.clientWidth * devicePixelRatio)));
    const size = this.#store.isDragging ? Math.min(sharp, DRAFT_SIZE) : sharp;
    const { show } = this.#store.settings;
    /** Draws the result, or with a role that picture unmoved. */
    const draw = (selector: string, view: View, role?: Role): Promise<void> => {
      const isWeighed =
        shown.mayHaveGaps || view.show?.kind === "mass" || (problem.mode === "mass" && problem.empty_below > 0);
      const subject: Subject = role
        ? { picture: `${role} ${problem[role]}`, isSolid, ...(isWeighed && { weighing: shown.weighing }) }
        : { rival };
      return this.#renderer.draw(element(selector, HTMLCanvasElement), shown, subject, view);
    };
    const drawUnmoved = async (role: Role, kind: typeof show): Promise<void> => {
      const sketch = this.#pictures.sketch(`${role} ${this.#store.settings[role]}`);
      const isSketching = problem.mode === "shape" && !isSolid && (kind === "picture" || this.#store.isDragging);
      if (sketch && isSketching) this.showSketch(role, sketch);
      else await draw(CANVASES[role], { ...this.view(size, kind), time: 0 }, kind === "potential" ? undefined : role);
    };

    await draw("#result", this.view(size));
    await drawUnmoved("sample", show === "area" ? "picture" : show);
    if (problem.onto === "picture")
      await drawUnmoved("target", show === "area" || show === "potential" ? "picture" : show);
    await this.marks.draw(shown, sharp);
    if (problem.mode !== "mass") return;
    const density: View = {
      size: THUMBNAIL_SIZE,
      cut: 0.5,
      time: 0,
      show: { kind: "density", contrast: problem.contrast, heavy: problem.heavy },
    };
    await draw("#density", density, "sample");
    if (problem.onto === "picture") await draw("#target-density", density, "target");
  }
}
