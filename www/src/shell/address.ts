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

/** `isRestored` if the desk holds what this tab had before it was loaded. */
export function connectAddress(desk: Desk, isRestored: boolean): void {
  let position = currentEntry()?.position ?? 0;
  /** The address that the work was last in step with. */
  let known = location.hash;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let isReading = false;
  const link = (): string => linkOf(desk.timeline.present.work, desk.places).hash;

  /** After many quick changes browsers refuse, or do nothing. It is then tried again, until a newer one comes. */
  const write = (method: "pushState" | "replaceState", hash?: string): void => {
    clearTimeout(retry);
    const entry = { step: desk.timeline.present.id, position: position + Number(method === "pushState") };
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
  const readLink = (how: "add" | "amend", keepsOwn: boolean): void => {
    const { work, notes, hasKeptOwn } = followed(desk.work, desk.places, location.hash, keepsOwn);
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
    const distance = desk.timeline.distanceTo(entry?.step) ?? 0;
    const hasStep = direction < 0 ? desk.timeline.canUndo : direction > 0 && desk.timeline.canRedo;
    // After Undo, an entry's own step may lie the other way, or be gone. Back then undoes one more.
    if (Math.sign(distance) === direction && distance !== 0) desk.move(distance);
    else if (hasStep) desk.move(direction);
    else if (desk.timeline.distanceTo(entry?.step) !== undefined) write("replaceState", link());
    else readLink("add", !entry);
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
