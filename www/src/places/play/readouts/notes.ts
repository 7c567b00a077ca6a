/** The report's notes. Those on the background come with an offer to empty it. */

import type { Store } from "../../../shell/store";
import { element, onClick, setList, setText } from "../../../ui/dom";
import type { Stage } from "../stage";
import type { Settings } from "../problem";

/** As in the library's `jobs/hints.rs`. */
const ON_BACKGROUND = "The background that the contrast adds";
/** The ground of a photo or a scan is seldom exactly black. */
const NEARLY_EMPTY = 0.05;

export function connectNotes(store: Store<Settings>, stage: Stage): void {
  onClick("#empty-background", () =>
    store.set({ contrast: Infinity, "empty-below": Math.max(NEARLY_EMPTY, store.settings["empty-below"]) }),
  );
  const show = (notes: string[]): void => {
    const offered = notes.filter((note) => note.startsWith(ON_BACKGROUND));
    const others = notes.filter((note) => !offered.includes(note));
    setList("#notes", others);
    setText("#background-offer span", offered.join(" "));
    element("#background-offer", HTMLElement).hidden = offered.length === 0;
  };
  stage.listeners.push({
    live: (_, notes) => show(notes),
    finish: (isSolved) => {
      if (!isSolved || stage.blank) show([]);
      else if (stage.report) show(stage.report.notes);
    },
  });
}
