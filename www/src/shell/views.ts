import { element, make, setList } from "../ui/dom";
import { addressOf } from "../work/setup";
import { setupOf, type Work } from "../work/work";
import { showSettings } from "./controls";
import type { Desk } from "./desk";
import { type Place, placeOf, type Tools, type View, type Viewer } from "./place";
import type { Wanted } from "./runner";
import { Store } from "./store";

interface Made {
  store: Store;
  loading?: Promise<View>;
  view?: View;
}

/** Loads each view when it is first needed, and puts the parts of the one on show into the page. */
export class Views {
  readonly #desk: Desk;
  readonly #tools: Omit<Tools, "store">;
  readonly #made = new Map<Viewer, Made>();
  #mounted: { place: Place; view: View | undefined } | undefined;
  #wanted: { work: Work; resting: Work; wanted: Wanted } | undefined;

  constructor(desk: Desk, tools: Omit<Tools, "store">) {
    this.#desk = desk;
    this.#tools = tools;
  }

  /** Of the place on show, once it is loaded. */
  get current(): View | undefined {
    return this.#made.get(placeOf(this.#desk.setup.place).viewer)?.view;
  }

  /** Starts to follow the desk. A view need not wait for the solver. */
  connect(): void {
    this.#desk.watch(() => {
      const place = placeOf(this.#desk.setup.place);
      // If the download fails, the runner tries again and says so.
      if (place !== this.#mounted?.place) this.#load(place.viewer).catch(() => undefined);
      this.#mount();
    });
  }

  wanted(): Wanted {
    const { work, setup, isHurried, timeline } = this.#desk;
    const resting = timeline.present.work;
    const known = this.#wanted;
    if (known?.work === work && known.resting === resting && known.wanted.isDraft === isHurried) return known.wanted;
    const place = placeOf(setup.place);
    const problem = place.problem(setup, { resting: setupOf(resting, place) ?? setup, isHurried });
    const address = addressOf(place);
    const key = JSON.stringify([address, problem]);
    const wanted = { place: address, problem, key, isDraft: isHurried, view: () => this.#load(place.viewer) };
    this.#wanted = { work, resting, wanted };
    return wanted;
  }

  showNotes(isSolved: boolean): void {
    setList("#figure-notes", (isSolved ? this.current?.notes?.() : undefined) ?? []);
  }

  #load(viewer: Viewer): Promise<View> {
    const made = this.#made.get(viewer) ?? { store: new Store(this.#desk, (own) => placeOf(own).viewer === viewer) };
    this.#made.set(viewer, made);
    const load = async (): Promise<View> => {
      made.view = await viewer.load({ ...this.#tools, store: made.store });
      this.#mount();
      return made.view;
    };
    return (made.loading ??= load().catch((error: unknown) => {
      made.loading = undefined;
      throw error;
    }));
  }

  /** Controls leave with their view, because some share their names with those of another. */
  #mount(): void {
    const place = placeOf(this.#desk.setup.place);
    const view = this.current;
    if (this.#mounted?.place === place && this.#mounted.view === view) return;
    if (this.#mounted?.place !== place) element("#rail", HTMLElement).scrollTop = 0;
    this.#mounted = { place, view };
    const rail = element("#figure-rail", HTMLElement);
    const lead = place.key === "view" ? [make("h2", {}, place.title), make("p", {}, place.introduction ?? "")] : [];
    element(place.key === "view" ? "#place-controls" : "#lesson-controls", HTMLElement).prepend(rail);
    element("#figure-lead", HTMLElement).replaceChildren(...lead);
    element("#figure .panes", HTMLElement).replaceChildren(...(view?.parts?.panes ?? []));
    element("#figure-controls", HTMLElement).replaceChildren(...(view?.parts?.controls ?? []));
    setList("#figure-notes", []);
    showSettings(this.#desk.work, this.#desk.places);
  }
}
