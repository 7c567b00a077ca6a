import type { Reading, Role } from "../protocol/types";
import type { Motion } from "../render/camera";
import { LESSON_SCENES, type LessonName } from "./lessons";
import { baseOf, fromHash, toHash } from "./links";
import { hasSlices, isSolid, type OwnFiles, reconciled } from "./reconcile";
import { DEFAULTS, PICKER_NAMES, PICKERS, type Settings } from "./settings";

/** Marks the history entries that the page has seen. */
const VISITED = "visited";

/** WebKit takes 100 changes of the address in ten seconds. */
const RETRY_MS = 1000;

let retry: ReturnType<typeof setTimeout> | undefined;

/** After many quick changes browsers refuse, or do nothing. It is then tried again, until a newer one comes. */
function writeAddress(method: "pushState" | "replaceState", hash?: string): void {
  clearTimeout(retry);
  try {
    history[method](VISITED, "", hash);
  } catch {
    // Sandboxed frames always refuse. The page works on.
  }
  if (hash !== undefined && new URL(hash, location.href).hash !== location.hash)
    retry = setTimeout(() => writeAddress(method, hash), RETRY_MS);
}

/** For a picture that a link cannot hold. */
function standIn(role: Role, { mode }: Partial<Settings>): Settings[Role] {
  return mode === "shape" ? (role === "sample" ? "star" : "ring") : DEFAULTS[role];
}

/** The page's settings, kept in step with the address. */
export class Store {
  settings = DEFAULTS;
  /** Whether the transport is in 3D. */
  isSolid = false;
  /** True in the middle of a drag, when speed matters more than sharpness. */
  isDragging = false;
  /** What went wrong with the last link, for the user. */
  linkNotes: string[] = [];
  readonly own: OwnFiles = {};
  /** The roles for which the user has drawn a shape. */
  readonly drawn = new Set<Role>();
  readonly #listeners: (() => void)[] = [];
  #isOwnWaiting = false;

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
    else clearTimeout(retry);
  }

  /** Goes where a link of the page leads. Its form stays, which the link alone would drop. */
  follow(hash: string): void {
    const [{ given }, { embed, present }] = [fromHash(hash), this.settings];
    this.set({ ...baseOf(given), ...(this.#bringsOwn(given) && { sample: "own" }), ...given, embed, present });
  }

  /** A passing change. The address waits for `set`, because browsers limit how often it may change. */
  drag(change: Partial<Settings>): void {
    this.#apply(change, true);
  }

  get hasSlices(): boolean {
    return hasSlices("sample", this.settings, this.own);
  }

  get motion(): Motion {
    const { time, turn, cut, zoom, "see-through": see_through } = this.settings;
    return { time, turn: [turn[0] ?? 0, turn[1] ?? 0], cut, zoom, see_through };
  }

  /** What a built-in shape is made from, besides its name. */
  detailOf(role: Role, shape: string): string {
    if (shape === "dumbbell") return String(this.settings.bridge);
    return shape === "word" ? this.settings[role === "sample" ? "word" : "target-word"] : "";
  }

  readingOf(role: Role): Reading {
    const prefix = role === "sample" ? "" : "target-";
    return { range: this.settings[`${prefix}range`], spacing: this.settings[`${prefix}spacing`] };
  }

  /** Whether a picture of this name is there to be chosen. */
  has(role: Role, name: string): boolean {
    return name === "own" ? role in this.own : name !== "drawing" || this.drawn.has(role);
  }

  /** Which part of the page is in use. */
  get scene(): "lab" | "contents" | (typeof LESSON_SCENES)[LessonName] {
    const { view, lesson } = this.settings;
    return view !== "play" ? view : lesson === "contents" ? lesson : lesson ? LESSON_SCENES[lesson] : "stage";
  }

  /** The user's picture goes along every link. But it waits out the lesson on tears, as a photo's shape is in shreds. */
  #bringsOwn(next: Partial<Settings>): boolean {
    const { sample, lesson } = this.settings;
    const [isInUse, isChosenThere] = [sample === "own" || this.#isOwnWaiting, sample === "own" && lesson === "shapes"];
    this.#isOwnWaiting = isInUse && next.lesson === "shapes" && !isChosenThere;
    return isInUse && !this.#isOwnWaiting;
  }

  #readAddress(): void {
    const { given, unread } = fromHash(location.hash);
    this.linkNotes =
      unread.length > 0
        ? [`Part of this link could not be read, so defaults stand in for it: ${unread.join(", ").slice(0, 200)}`]
        : [];
    const missing = PICKER_NAMES.filter((name) => !this.has(PICKERS[name], given[name] ?? ""));
    for (const name of missing)
      Object.assign(given, { [name]: name === "sample" || name === "target" ? standIn(name, given) : DEFAULTS[name] });
    if (missing.length > 0)
      this.linkNotes.push(
        "This link was made with someone's own picture, which links never hold. An example stands in for it.",
      );
    // Back restores the picture that was shown. A link or a typed address keeps the user's own.
    const keepsOwn = this.#bringsOwn(given) && history.state === null;
    this.settings = baseOf(given);
    this.#apply(keepsOwn ? { sample: "own", ...given } : given, false);
    writeAddress("replaceState", keepsOwn ? toHash(this.settings) : undefined);
  }

  #apply(change: Partial<Settings>, isDragging: boolean): void {
    this.settings = reconciled(this.settings, this.isSolid, change, this.own);
    this.isSolid = isSolid(this.settings, this.own);
    this.isDragging = isDragging;
    for (const listener of this.#listeners) listener();
  }
}
