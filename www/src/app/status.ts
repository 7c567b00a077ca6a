/** The page's state, for people and for scripts. It is derived in one place, so no message outlives its cause. */

import { isKind } from "../protocol/errors";
import { setText } from "../ui/dom";
import { capitalised } from "../ui/format";

/** How far the scene on show has got with the current settings. */
type Outcome = "loading" | "solving" | "ready" | { error: unknown };

let outcome: Outcome = "loading";
/** Something else that the user tried in vain, such as opening a file. */
let notice: { error: unknown } | undefined;

function describe(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // Those begin with the setting's name, which keeps its spelling.
  return isKind(error, "setting") ? message : capitalised(message);
}

function show(): void {
  const shown = notice ?? outcome;
  document.body.dataset.state = typeof shown === "string" ? shown : "error";
  setText("#alert", typeof shown === "string" ? "" : describe(shown.error));
}

export function setOutcome(next: Outcome): void {
  if (outcome !== "loading" || next !== "solving") outcome = next;
  show();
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
