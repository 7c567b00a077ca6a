/** The latest steps of the work in the tab's own storage, which a reload keeps and closing the tab ends. */

import { readRecord, recordOf } from "../work/record";
import { type Step, Timeline } from "../work/timeline";
import type { Places, Work } from "../work/work";

/** What a closed tab left is not opened again after so long. */
export const DAY_MS = 24 * 60 * 60 * 1000;
/** Steps before and after the present one are stored while they are this near, and take this many characters together. */
const MOST = { steps: 50, characters: 500_000 };

interface Stored {
  tab: string;
  seen: number;
  notes: string[];
  index: number;
  steps: (Omit<Step, "work"> & Pick<Work, "form"> & { record: string })[];
}

/** The frames of a page share its storage, so each goes by its position. */
function storageKey(): string {
  const positions: number[] = [];
  for (let own: Window = window; own !== own.parent; own = own.parent) {
    const { parent } = own;
    positions.push(Array.from({ length: parent.length }, (_, index) => parent[index]).indexOf(own));
  }
  return `brenier ${location.pathname.replace(/index\.html$/, "")} ${positions.join()}`;
}

/** The steps that are worth storing. None is from before the user last started over. */
export function stepsToStore(timeline: Timeline): Step[] {
  const { steps, index, present } = timeline;
  const first = Math.max(
    steps.slice(0, index + 1).findLastIndex(({ isFresh }) => isFresh),
    index - MOST.steps,
    0,
  );
  let characters = 0;
  const whileTheyFit = (nearestFirst: Step[]): Step[] =>
    nearestFirst.filter(({ work }) => (characters += recordOf(work).length) <= MOST.characters);
  const past = whileTheyFit(steps.slice(first, index).reverse()).reverse();
  return [...past, present, ...whileTheyFit(steps.slice(index + 1, index + 1 + MOST.steps))];
}

/** Whether the present step could be stored. The others give way to it. */
export function storeSteps(tab: string, steps: Step[], present: Step, notes: string[]): boolean {
  for (const kept of [steps, [present]]) {
    const stored: Stored = {
      tab,
      seen: Date.now(),
      notes,
      index: kept.findIndex(({ id }) => id === present.id),
      steps: kept.map(({ id, isFresh, work }) => {
        const own = id === present.id ? present.work : work;
        return { id, isFresh, form: own.form, record: recordOf(own) };
      }),
    };
    try {
      // If no new record fits, an older one must not come back in its place.
      sessionStorage.removeItem(storageKey());
      sessionStorage.setItem(storageKey(), JSON.stringify(stored));
      return true;
    } catch {
      // It is blocked, or full.
    }
  }
  return false;
}

/** `undefined` if nothing is stored, or nothing that is recent and can be read. */
export function restoreSteps(places: Places): { tab: string; timeline: Timeline; notes: string[] } | undefined {
  try {
    const { tab, seen, notes, index, steps } = JSON.parse(sessionStorage.getItem(storageKey()) ?? "") as Stored;
    // A tab that the browser put to sleep was never closed.
    const wasDiscarded = (document as { wasDiscarded?: boolean }).wasDiscarded === true;
    if (Date.now() - seen > DAY_MS && !wasDiscarded) return undefined;
    const read = steps.map(({ id, isFresh, form, record }) => ({
      id,
      isFresh,
      work: readRecord(places, record, form),
    }));
    const present = read[index];
    return present && { tab, notes, timeline: new Timeline(present, read.slice(0, index), read.slice(index + 1)) };
  } catch {
    return undefined;
  }
}
