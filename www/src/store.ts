import { baseOf, fromHash, toHash } from "./links";
import { DEFAULTS, type Settings } from "./settings";

/** Marks the history entries that the page has seen. */
const VISITED = "visited";
const VOLUMES: readonly string[] = ["balls", "rings", "helix"];

function writeAddress(method: "pushState" | "replaceState", hash?: string): void {
  try {
    history[method](VISITED, "", hash);
  } catch {
    // Sandboxed frames refuse, and so does Safari after many quick changes. The page works on.
  }
}

export function isVolume(sample: string): boolean {
  return VOLUMES.includes(sample);
}

/** The user's own files, which no link can hold. */
export interface Own {
  name: string;
  hasSlices: boolean;
}

/** The page's settings, kept in step with the address. */
export class Store {
  settings = DEFAULTS;
  /** True in the middle of a drag, when speed matters more than sharpness. */
  isDragging = false;
  /** What went wrong with the last link, for the user. */
  linkNotes: string[] = [];
  readonly own: { sample?: Own; target?: Own } = {};
  readonly #listeners: (() => void)[] = [];

  constructor() {
    addEventListener("hashchange", () => {
      this.#readAddress();
    });
    this.#readAddress();
  }

  /** Calls the listener now and after every change. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  /** A finished change, which Back undoes. */
  set(change: Partial<Settings>): void {
    this.linkNotes = [];
    this.#apply(change, false);
    const hash = toHash(this.settings);
    if (hash !== (location.hash || "#")) writeAddress("pushState", hash);
  }

  /** A passing change. The address waits for `set`, because browsers limit how often it may change. */
  drag(change: Partial<Settings>): void {
    this.#apply(change, true);
  }

  hasSlices({ sample }: Settings = this.settings): boolean {
    return sample === "own" ? (this.own.sample?.hasSlices ?? false) : isVolume(sample);
  }

  /** Which part of the page is in use. */
  get scene(): "stage" | "lab" | "line" | "methods" {
    const { view, lesson } = this.settings;
    return view === "lab" ? "lab" : lesson === 1 ? "line" : lesson === 7 ? "methods" : "stage";
  }

  get isSolid(): boolean {
    const { onto, target } = this.settings;
    if (onto !== "picture") return onto === "ball" || onto === "cube";
    return this.hasSlices() || (target === "own" && (this.own.target?.hasSlices ?? false));
  }

  #readAddress(): void {
    const { given, unread } = fromHash(location.hash);
    this.linkNotes =
      unread.length > 0
        ? [`Part of this link could not be read, so defaults stand in for it: ${unread.join(", ").slice(0, 200)}`]
        : [];
    for (const role of ["sample", "target"] as const) {
      if (given[role] === "own" && !this.own[role]) {
        this.linkNotes.push(
          "This link was made with someone's own picture, which links never hold. An example stands in for it.",
        );
        Object.assign(given, { [role]: DEFAULTS[role] });
      }
    }
    // Back restores the picture that was shown. A link or a typed address keeps the user's own.
    const keepsOwn = this.settings.sample === "own" && history.state === null;
    this.settings = baseOf(given.lesson ?? null);
    this.#apply(keepsOwn ? { sample: "own", ...given } : given, false);
    writeAddress("replaceState", keepsOwn ? toHash(this.settings) : undefined);
  }

  #apply(change: Partial<Settings>, isDragging: boolean): void {
    this.settings = this.#reconciled({ ...this.settings, ...change }, change);
    this.isDragging = isDragging;
    for (const listener of this.#listeners) listener();
  }

  /** Where settings conflict, those that were just chosen win. */
  #reconciled(settings: Settings, change: Partial<Settings>): Settings {
    let { mode, onto, centre, cells } = settings;
    if (onto === "picture" && mode === "free") {
      if (change.onto) mode = "mass";
      else onto = "disc";
    }
    if (this.hasSlices(settings)) onto = onto === "disc" ? "ball" : onto === "square" ? "cube" : onto;
    const isFlat = (shape: string): boolean => shape !== "ball" && shape !== "cube";
    if (isFlat(onto)) centre = centre.slice(0, 2);
    if (!change.centre && (onto === "disc" || onto === "ball") && Math.hypot(...centre) >= 1) centre = DEFAULTS.centre;
    // A count that suits one solver is far off for another.
    if (!("cells" in change) && (mode !== this.settings.mode || isFlat(onto) !== isFlat(this.settings.onto)))
      cells = null;
    const rival = mode === "free" && onto === "disc" ? settings.rival : "none";
    const tool = settings.tool === "paint" && mode === "free" ? "point" : settings.tool;
    return { ...settings, mode, onto, centre, cells, rival, tool };
  }
}
