/** The page's state, for people and for scripts. */

import { setText } from "./dom";

export function setState(state: "solving" | "ready"): void {
  document.body.dataset.state = state;
  if (state === "solving") setText("#alert", "");
}

export function showError(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  document.body.dataset.state = "error";
  setText("#alert", /^\w+:/.test(message) ? message : message.charAt(0).toUpperCase() + message.slice(1));
}
