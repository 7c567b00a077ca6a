import type { Store } from "../../../shell/store";
import { element, setText } from "../../../ui/dom";
import { isInSpace, type Settings } from "../problem";

const CIRCLE = "M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0";
const OUTLINES: Partial<Record<string, string>> = { disc: CIRCLE, ball: CIRCLE, square: "M-1-1H1V1H-1Z" };

/** Draws the target's outline while the picture does not fill it: on the way there, and after an early round. */
export function connectOutline(store: Store<Settings>): void {
  const path = element("#outline path", SVGPathElement);
  const name = element("#outline-name", HTMLElement);
  store.watch(() => {
    const { onto, zoom, time, rounds } = store.settings;
    const isTelling = isInSpace(store.setup)
      ? rounds !== null && zoom === 1 && time === 1
      : rounds !== null || time < 1;
    const outline = isTelling ? (OUTLINES[onto] ?? "") : "";
    if (path.getAttribute("d") !== outline) path.setAttribute("d", outline);
    name.hidden = outline === "";
    setText("#outline-name", `the ${onto} to fill`);
  });
}
