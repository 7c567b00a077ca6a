import { element, putPixels } from "../dom";
import type { Solver } from "../solver/client";
import type { Role, View } from "../solver/types";
import type { Store } from "../store";
import { Marks } from "./marks";
import type { Shown } from "./shown";

const SHARP_SIZE = 1280;
const DRAFT_SIZE = 512;
const PREVIEW_SIZE = 256;
const THUMBNAIL_SIZE = 160;

/** Draws the source, the result and the densities, each only when it has changed. */
export class Panes {
  readonly result = element("#result", HTMLCanvasElement);
  readonly marks: Marks;
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #drawn = new Map<HTMLCanvasElement, { shown: Shown; content: string }>();

  constructor(store: Store, solver: Solver) {
    this.#store = store;
    this.#solver = solver;
    this.marks = new Marks(store);
  }

  view(size: number, show = this.#store.settings.show): View {
    const { turn, cut, zoom, time, mode, contrast, heavy } = this.#store.settings;
    return { size, turn, cut, zoom, time, show: { kind: show, contrast: mode === "mass" ? contrast : 1, heavy } };
  }

  previewView(): View {
    return this.view(PREVIEW_SIZE);
  }

  preview(pixels: ImageData): void {
    this.#drawn.delete(this.result);
    putPixels(this.result, pixels);
  }

  async draw(shown: Shown): Promise<void> {
    const [{ problem, isSolid }, rival] = [shown.facts, shown.rival(this.#store.settings)];
    const sharp = Math.min(SHARP_SIZE, Math.max(PREVIEW_SIZE, Math.round(this.result.clientWidth * devicePixelRatio)));
    const view = this.view(this.#store.isDragging ? Math.min(sharp, DRAFT_SIZE) : sharp);
    /** Draws the result, or with a role that picture unmoved. */
    const draw = async (selector: string, view: View, role?: Role): Promise<void> => {
      const [canvas, content] = [element(selector, HTMLCanvasElement), JSON.stringify([view, role ?? rival])];
      const drawn = this.#drawn.get(canvas);
      if (drawn?.shown === shown && drawn.content === content) return;
      putPixels(
        canvas,
        await this.#solver.ask(({ studio }) =>
          role ? studio.drawSource(`${role} ${problem[role]}`, view, isSolid) : studio.drawResult(view, rival),
        ),
      );
      this.#drawn.set(canvas, { shown, content });
    };

    await draw("#result", view);
    const { show } = this.#store.settings;
    await draw(
      "#source",
      { ...this.view(view.size, show === "area" ? "picture" : show), time: 0 },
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
