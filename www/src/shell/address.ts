/** Keeps the address in step with the work, and the browser's Back and Forward with Undo and Redo. */

import { followed, linkOf } from "../work/links";
import type { Desk } from "./desk";
import { isReload } from "./host";

/** Browsers limit how often the address may change. */
const RETRY_MS = 1000;

/** What the page notes in an entry of the browser's history. */
interface Entry {
  step: string;
  /** Grows from each entry to the next. */
  position: number;
}

function currentEntry(): Entry | undefined {
  const state = history.state as Partial<Entry> | null;
  return typeof state?.step === "string" && typeof state.position === "number" ? (state as Entry) : undefined;
}

/** Follows Back or Forward to an entry. After Undo its own step may lie the other way, or be gone. Back then undoes one more. */
function traverse(desk: Desk, direction: number, step: string): void {
  const distance = desk.timeline.distanceTo(step) ?? 0;
  desk.move(Math.sign(distance) === direction ? distance : direction);
}

/** `isRestored` if the desk holds what this tab had before it was loaded. */
export function connectAddress(desk: Desk, isRestored: boolean): void {
  let position = currentEntry()?.position ?? 0;
  /** The address that the work was last in step with. */
  let known = location.hash;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let isReading = false;
  /** The steps that this page has had, also those that Undo and a new change have since dropped. */
  const noted = new Set(desk.timeline.steps.map(({ id }) => id));
  const link = (): string => linkOf(desk.timeline.present.work, desk.places).hash;

  /** After many quick changes browsers refuse, or do nothing. It is then tried again, until a newer one comes. */
  const write = (method: "pushState" | "replaceState", hash?: string): void => {
    clearTimeout(retry);
    const entry = { step: desk.timeline.present.id, position: position + Number(method === "pushState") };
    noted.add(entry.step);
    try {
      history[method](entry, "", hash);
    } catch {
      // The page works on without its address.
    }
    known = location.hash;
    const isWritten = hash === undefined || new URL(hash, location.href).hash === known;
    if (isWritten && currentEntry()?.step === entry.step) position = entry.position;
    else retry = setTimeout(() => write(method, hash), RETRY_MS);
  };

  /** The address stays as it was typed, unless more is on show than it says. */
  const readLink = (how: "add" | "addBefore" | "amend", keepsOwn: boolean): void => {
    const { work, notes, hasKeptOwn } = followed(desk.usersWork, desk.places, location.hash, keepsOwn);
    isReading = true;
    desk[how](work, notes);
    isReading = false;
    write("replaceState", hasKeptOwn ? link() : undefined);
  };

  const onNavigation = (): void => {
    const entry = currentEntry();
    // Both events come for one navigation.
    if (location.hash === known && (entry?.position ?? position) === position) {
      if (!entry) write("replaceState");
      return;
    }
    const direction = entry ? Math.sign(entry.position - position) : 0;
    position = entry?.position ?? position + 1;
    if (entry && noted.has(entry.step)) traverse(desk, direction, entry.step);
    // It is new, or from before a reload that did not keep its step.
    else readLink(direction < 0 ? "addBefore" : "add", !entry);
  };

  const distance = desk.timeline.distanceTo(currentEntry()?.step);
  if (distance === undefined && !(isRestored && link() === (location.hash || "#")))
    readLink(isRestored ? "add" : "amend", false);
  else {
    if (distance && !isReload()) desk.move(distance);
    write("replaceState", desk.notes.length > 0 ? undefined : link());
  }

  let written = desk.timeline.present;
  desk.watch(({ kind }) => {
    const isNew = written !== (written = desk.timeline.present);
    if (!isReading && (isNew || kind === "move")) write(kind === "step" ? "pushState" : "replaceState", link());
  });
  for (const type of ["popstate", "hashchange"]) addEventListener(type, onNavigation);
}
