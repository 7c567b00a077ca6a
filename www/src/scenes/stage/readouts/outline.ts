import type { Store } from "../../../app/store";
import { element } from "../../../ui/dom";

const CIRCLE = "M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0";
const OUTLINES: Partial<Record<string, string>> = { disc: CIRCLE, ball: CIRCLE, square: "M-1-1H1V1H-1Z" };

/** Draws the target's outline, against which an early round's shortfall shows. */
export function connectOutline(store: Store): void {
  store.watch(() =>
    element("#outline path", SVGPathElement).setAttribute(
      "d",
      store.isSolid && (store.settings.zoom !== 1 || store.settings.time < 1)
        ? ""
        : (OUTLINES[store.settings.onto] ?? ""),
    ),
  );
}
