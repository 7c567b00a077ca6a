import type { Store } from "../../app/store";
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

/** Draws the source, the result and the densities. */
export class Panes {
  readonly result = element("#result", HTMLCanvasElement);
  readonly marks: Marks;
  readonly #store: Store;
  readonly #renderer: Renderer;

  constructor(store: Store, solver: Solver) {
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

  async draw(shown: Shown): Promise<void> {
    const [{ problem, isSolid }, rival] = [shown.facts, shown.rival(this.#store.settings)];
    const sharp = Math.min(SHARP_SIZE, Math.max(PREVIEW_SIZE, Math.round(this.result.clientWidth * devicePixelRatio)));
    const size = this.#store.isDragging ? Math.min(sharp, DRAFT_SIZE) : sharp;
    /** Draws the result, or with a role that picture unmoved. */
    const draw = (selector: string, view: View, role?: Role): Promise<void> => {
      const subject: Subject = role ? { picture: `${role} ${problem[role]}`, isSolid } : { rival };
      return this.#renderer.draw(element(selector, HTMLCanvasElement), shown, subject, view);
    };

    await draw("#result", this.view(size));
    const { show } = this.#store.settings;
    await draw(
      "#source",
      { ...this.view(size, show === "area" ? "picture" : show), time: 0 },
      show === "potential" ? undefined : "sample",
    );
    await this.marks.draw(shown, sharp);
    if (problem.mode !== "mass") return;
    const density: View = {
      size: THUMBNAIL_SIZE,
      cut: 0.5,
      show: { kind: "density", contrast: problem.contrast, heavy: problem.heavy },
    };
    await draw("#density", density, "sample");
    if (problem.onto === "picture") await draw("#target-density", density, "target");
  }
}
