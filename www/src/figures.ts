/** The report in words. */

import type { Director } from "./director";
import { element, make, setText } from "./dom";
import { duration, percent } from "./format";
import type { Report } from "./solver/types";
import type { Store } from "./store";

function verdict({ converged, complete, rounds, seconds }: Report): string {
  if (!converged) return "did not converge";
  return `${complete ? "optimal map" : `round ${rounds ?? 1}`}, in ${duration(seconds)}`;
}

export function connectFigures(store: Store, director: Director): void {
  let reportNotes: string[] = [];
  const showNotes = (): void => {
    const [list, notes] = [element("#notes", HTMLElement), [...store.linkNotes, ...reportNotes]];
    if (list.textContent !== notes.join("")) list.replaceChildren(...notes.map((note) => make("li", {}, note)));
  };
  store.watch(showNotes);
  director.listeners.push({
    progress: ({ iteration }) => {
      if (!store.isDragging) setText("#status", `solving, step ${iteration}…`);
    },
    report: (report) => {
      setText("#status", verdict(report));
      setText("#cost", report.cost.toPrecision(4));
      setText("#mass-error", percent(report.mass_error));
      setText("#boundary-error", percent(report.boundary_error));
      setText("#folded", percent(report.folded));
      reportNotes = report.notes;
      showNotes();
    },
  });
}
