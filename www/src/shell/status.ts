/** The page's state, for people and for scripts. It is derived in one place, so no message outlives its cause. */

import { isKind } from "../protocol/errors";
import { all, setText } from "../ui/dom";
import { capitalised } from "../ui/format";
import { wordsOf } from "../ui/labels";
import type { Outcome } from "./runner";

const STOPPED = "Stopped. Change a setting, or undo the last change.";
/** Until then the styles of a wait stay off. Even a fade that has yet to begin takes time from the solver's cores. */
const QUICK_MS = 200;

let outcome: Outcome = "solving";
/** Until the first result or error. */
let isLoading = true;
let waitTimer: ReturnType<typeof setTimeout> | undefined;
/** Something else that the user tried in vain, such as opening a file. */
let notice: { error: unknown } | undefined;

/** The library's message begins with a setting's name. Where the control says something else, that takes its place. */
function inWordsOnScreen(message: string, detail: string): string {
  const [name = ""] = message.split(":");
  const control = all("[name]", HTMLElement).find(
    (own) => own.getAttribute("name") === name && !own.closest("[hidden]"),
  );
  const words = control && wordsOf(control);
  return !words ||
    words
      .toLowerCase()
      .split(/[^\w-]+/)
      .includes(name)
    ? message
    : `${words}: ${detail}`;
}

function describe(error: unknown): string {
  if (isKind(error, "setting")) return inWordsOnScreen(error.message, error.detail);
  return capitalised(error instanceof Error ? error.message : String(error));
}

function show(): void {
  const { dataset } = document.body;
  const failure = typeof outcome === "object" ? outcome : outcome === "stopped" ? { error: STOPPED } : undefined;
  const message = notice ?? failure;
  dataset.state = message ? "error" : outcome === "ready" ? "ready" : isLoading ? "loading" : "solving";
  // For the styles, which fade a result that is outdated, and show Stop.
  dataset.outcome = typeof outcome === "object" ? "failed" : outcome;
  setText("#alert", message ? describe(message.error) : "");
}

function markWait(isUnderWay: boolean): void {
  const mark = (): void => void document.body.toggleAttribute("data-waiting", isUnderWay);
  if (isUnderWay) {
    waitTimer ??= setTimeout(mark, QUICK_MS);
    return;
  }
  clearTimeout(waitTimer);
  waitTimer = undefined;
  mark();
}

export function setOutcome(next: Outcome): void {
  const isUnderWay = next === "solving" || next === "opening";
  outcome = next;
  isLoading &&= isUnderWay;
  markWait(isUnderWay);
  show();
}

/** Why the page is not at rest. */
const holds = new Set<unknown>();

function setHold(reason: unknown, isHeld: boolean): void {
  holds[isHeld ? "add" : "delete"](reason);
  document.body.ariaBusy = String(holds.size > 0);
}

export function setBusy(isBusy: boolean): void {
  setHold("runner", isBusy);
}

/** Keeps the page busy between the frames of a motion, until the function that it returns is called. */
export function holdBusy(): () => void {
  const release = (): void => setHold(release, false);
  setHold(release, true);
  return release;
}

/** It stays until the user's next change. */
export function showNotice(error: unknown): void {
  notice = { error };
  show();
}

export function dismissNotice(): void {
  notice = undefined;
  show();
}
