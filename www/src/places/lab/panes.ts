import type { Pieces } from "../../protocol/types";
import { Screen } from "../../render/screen";
import type { Store } from "../../shell/store";
import { connectTurning } from "../../shell/turning";
import type { AskPart } from "../../solver/client";
import { heatMap, keyOf } from "../../ui/colours";
import { element, make, setText } from "../../ui/dom";
import { DARK_THEME, DomainView } from "./domain-view";
import type { Settings } from "./problem";
import type DirichletWorker from "./worker";

const SLICE_SIZE = 512;
const PANES = [
  { name: "solution", scale: "sequential" },
  { name: "error", scale: "diverging" },
] as const;
const CAPTIONS = { errors: ["Error", "u − exact u"], estimates: ["Estimated error", ""] } as const;
const NO_ERROR = "The error could not be estimated.";

type ErrorKind = keyof typeof CAPTIONS;

/** The solution and its error: in 3D as surfaces, and in 2D or without WebGL2 as a flat slice. */
export class LabPanes {
  readonly #store: Store<Settings>;
  readonly #ask: AskPart<DirichletWorker>;
  readonly #panes;
  #pieces: Pieces | undefined;
  #hasExact = false;
  #views: (DomainView | undefined)[] = [];
  /** Which error is on show, and for a flat slice at which height. */
  #shown: string | undefined;

  constructor(store: Store<Settings>, ask: AskPart<DirichletWorker>, redraw: () => void) {
    this.#store = store;
    this.#ask = ask;
    this.#panes = PANES.map((own) => ({ ...own, screen: new Screen(`#${own.name}`, redraw) }));
    connectTurning(store, "#lab .frame", () => this.#views.length > 0);
    DARK_THEME.addEventListener("change", redraw);
    store.watch(() => store.isDragging && this.#paint());
  }

  /** Takes the worker's last solution. */
  async load(isSolid: boolean, hasExact: boolean): Promise<void> {
    this.#pieces = isSolid && this.#hasGpu() ? await this.#ask((lab) => lab.pieces()) : undefined;
    this.#hasExact = hasExact;
    this.#views = [];
    this.#shown = undefined;
  }

  async draw(): Promise<void> {
    if (!this.#hasGpu()) [this.#pieces, this.#views] = [undefined, []];
    const { slice, estimated } = this.#store.settings;
    const pieces = this.#pieces;
    const kind = this.#hasExact && !estimated ? "errors" : "estimates";
    for (const { name } of PANES) element(`.frame:has(#${name})`, HTMLElement).classList.toggle("turnable", !!pieces);
    for (const selector of ["#surface-controls", "#lab-legend"]) element(selector, HTMLElement).hidden = !pieces;
    const wanted = pieces ? kind : `${kind} ${slice}`;
    if (this.#shown !== wanted) {
      if (pieces) this.#makeViews(pieces, kind);
      else await this.#showSlice(slice, kind);
      const [name, formula] = CAPTIONS[kind];
      element("#error-name", HTMLElement).replaceChildren(`${name} `, make("span", {}, formula));
      this.#shown = wanted;
    }
    this.#paint();
  }

  #makeViews(pieces: Pieces, kind: ErrorKind): void {
    this.#views = this.#panes.map(({ name, scale, screen }) => {
      const jets = pieces[name === "error" ? kind : "values"];
      const view = jets.length > 0 ? new DomainView(pieces, jets, scale) : undefined;
      if (!view) screen.show(new ImageData(1, 1));
      showKey(name, view && keyOf(scale, view.span, scale === "diverging"));
      return view;
    });
  }

  async #showSlice(height: number, kind: ErrorKind): Promise<void> {
    const found = await this.#ask((lab) => lab.slice(height, SLICE_SIZE));
    showHeight(found.z);
    for (const { name, scale, screen } of this.#panes) {
      const values = found[name === "error" ? kind : "values"];
      const { pixels, key } = heatMap(values, scale);
      screen.show(pixels);
      showKey(name, values.length > 0 ? key : undefined);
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

function showKey(pane: string, key: HTMLElement | undefined): void {
  element(`#${pane}-key`, HTMLElement).replaceChildren(key ?? NO_ERROR);
}

function showHeight(z: number): void {
  setText("#slice-height", `z = ${z.toFixed(2)}`);
}
