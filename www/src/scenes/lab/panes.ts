import type { Store } from "../../app/store";
import { Screen } from "../../render/screen";
import type { Solver } from "../../solver/client";
import { heatMap, keyOf } from "../../ui/colours";
import { element, setText } from "../../ui/dom";
import { connectTurning } from "../stage/controls/turning";
import { DARK_THEME, DomainView } from "./domain-view";

const SLICE_SIZE = 512;
const PANES = [
  { name: "solution", part: "values", scale: "sequential" },
  { name: "error", part: "errors", scale: "diverging" },
] as const;
const NO_ERROR = "The error needs the exact u.";

/** The solution and its error: in 3D as surfaces, and in 2D or without WebGL2 as a flat slice. */
export class LabPanes {
  readonly #store: Store;
  readonly #solver: Solver;
  readonly #panes;
  #views: (DomainView | undefined)[] = [];
  /** The height of the slice on show. */
  #sliced: number | undefined;

  constructor(store: Store, solver: Solver, redraw: () => void) {
    [this.#store, this.#solver] = [store, solver];
    this.#panes = PANES.map((own) => ({ ...own, screen: new Screen(`#${own.name}`, redraw) }));
    connectTurning(store, "#lab .frame", () => this.#views.length > 0);
    DARK_THEME.addEventListener("change", redraw);
    store.watch(() => store.isDragging && store.scene === "lab" && this.#paint());
  }

  /** Takes the worker's last solution. */
  async load(isSolid: boolean): Promise<void> {
    const pieces = isSolid && this.#hasGpu() ? await this.#solver.ask(({ lab }) => lab.pieces()) : undefined;
    this.#sliced = undefined;
    this.#views = pieces
      ? PANES.map(({ part, scale }) =>
          pieces[part].length > 0 ? new DomainView(pieces, pieces[part], scale) : undefined,
        )
      : [];
    this.#views.forEach((view, index) => {
      const { name, scale, screen } = this.#panes[index] ?? {};
      if (!view) screen?.show(new ImageData(1, 1));
      if (name && scale)
        element(`#${name}-key`, HTMLElement).replaceChildren(
          view ? keyOf(scale, view.span, scale === "diverging") : NO_ERROR,
        );
    });
  }

  async draw(): Promise<void> {
    if (!this.#hasGpu()) this.#views = [];
    const [{ slice }, isTurnable] = [this.#store.settings, this.#views.length > 0];
    for (const { name } of PANES) element(`.frame:has(#${name})`, HTMLElement).classList.toggle("turnable", isTurnable);
    for (const selector of ["#surface-controls", "#lab-legend"]) element(selector, HTMLElement).hidden = !isTurnable;
    this.#paint();
    if (isTurnable || this.#sliced === slice) return;
    const found = await this.#solver.ask(({ lab }) => lab.slice(slice, SLICE_SIZE));
    this.#sliced = slice;
    showHeight(found.z);
    for (const { name, part, scale, screen } of this.#panes) {
      const { pixels, key } = heatMap(found[part], scale);
      screen.show(pixels);
      element(`#${name}-key`, HTMLElement).replaceChildren(found[part].length > 0 ? key : NO_ERROR);
    }
  }

  #hasGpu(): boolean {
    return this.#panes.every(({ screen }) => screen.hasGpu);
  }

  #paint(): void {
    const { settings, isDragging } = this.#store;
    this.#panes.forEach(({ screen }, index) => {
      const view = this.#views[index];
      if (!view) return;
      screen.paint(view.painting(settings, screen.size), isDragging);
      showHeight(view.zAt(settings.slice));
    });
  }
}

function showHeight(z: number): void {
  setText("#slice-height", `z = ${z.toFixed(2)}`);
}
