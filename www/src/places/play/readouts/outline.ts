import { radiusOf } from "../../../render/camera";
import type { Store } from "../../../shell/store";
import { element, setText } from "../../../ui/dom";
import { isInSpace, type Settings } from "../problem";
import type { Stage } from "../stage";

function circle(radius: number): string {
  const half = `A${radius} ${radius} 0 0 0 `;
  return `M${radius} 0${half}${-radius} 0${half}${radius} 0`;
}

/** Draws the target's outline while the picture does not fill it: on the way there, and after an early round. */
export function connectOutline(store: Store<Settings>, { panes, arrival }: Stage): void {
  const path = element("#outline path", SVGPathElement);
  const name = element("#outline-name", HTMLElement);
  const show = (): void => {
    const { onto, rounds } = store.settings;
    const motion = panes.motion();
    const outlines: Partial<Record<string, string>> = {
      disc: circle(1),
      ball: circle(radiusOf(motion)),
      square: "M-1-1H1V1H-1Z",
    };
    const isTelling = isInSpace(store.setup)
      ? rounds !== null && motion.zoom <= 1 && motion.time === 1
      : rounds !== null || motion.time < 1;
    const outline = isTelling ? (outlines[onto] ?? "") : "";
    if (path.getAttribute("d") !== outline) path.setAttribute("d", outline);
    name.hidden = outline === "" || arrival.isUnderWay;
    setText("#outline-name", `the ${onto} to fill`);
  };
  store.watch(show);
  arrival.listeners.push(show);
}
