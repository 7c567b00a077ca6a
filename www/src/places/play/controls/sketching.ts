/** Drawing and erasing the source and the target. */

import type { Point } from "../../../protocol/types";
import { showNotice } from "../../../shell/status";
import type { Store } from "../../../shell/store";
import { element, onClick } from "../../../ui/dom";
import { onArrows, onDrag, stepped } from "../../../ui/pointer";
import { changed } from "../../../work/setup";
import { drawn, withNewDrawing } from "../../../work/slots";
import { isInSpace, type Settings } from "../problem";
import type { Stage } from "../stage";
import { LEAST_MOVE } from "./tools";

const RADII = { draw: 0.08, erase: 0.11 };
const PANES = { sample: "#source-pane", target: "#target-pane" };

export function connectSketching(store: Store<Settings>, stage: Stage): void {
  const isEnabled = (): boolean => !isInSpace(store.setup) && store.settings.tool in RADII;
  // At once, since the worker's copy lags behind the hand.
  const show = (): void => void stage.panes.showDrawings().catch(showNotice);

  for (const role of ["sample", "target"] as const) {
    const frame = element(`${PANES[role]} .frame`, HTMLElement);
    const move = (from: Point, to: Point): void => {
      const erases = store.settings.tool === "erase";
      store.stroke((setup) => drawn(setup, role, { from, to, radius: erases ? RADII.erase : RADII.draw, erases }));
      show();
    };
    onDrag(frame, frame, { isEnabled, move, end: () => store.set(), leastMove: LEAST_MOVE });

    const cursor = element(".cursor", HTMLElement, frame);
    let place: Point = [0, 0];
    onArrows(frame, isEnabled, (direction) => {
      place = stepped(place, direction);
      Object.assign(cursor.style, { left: `${50 + 50 * place[0]}%`, top: `${50 - 50 * place[1]}%` });
    });
    frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !isEnabled()) return;
      move(place, place);
      store.set();
    });
    onClick(`[data-clear=${role}]`, () =>
      store.set((setup) => changed(withNewDrawing(setup, role, true), { tool: "draw" })),
    );
    store.watch(() => frame.classList.toggle("sketchable", isEnabled()));
  }

  for (const tool of ["draw", "erase"] as const) {
    onClick(`#${tool}`, () => store.set({ tool: store.settings.tool === tool ? "point" : tool }));
    store.watch(() => (element(`#${tool}`, HTMLElement).ariaPressed = String(store.settings.tool === tool)));
  }
}
