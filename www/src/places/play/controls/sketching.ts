/** Drawing and erasing the source and the target. On the result, the pen changes the source. */

import type { Point } from "../../../protocol/types";
import { showNotice } from "../../../shell/status";
import type { Store } from "../../../shell/store";
import { element, onClick } from "../../../ui/dom";
import { onArrows, stepped } from "../../../ui/pointer";
import { changed } from "../../../work/setup";
import { drawn, withNewDrawing } from "../../../work/slots";
import { isInSpace, type Settings } from "../problem";
import type { Stage } from "../stage";
import { onStrokes } from "./strokes";

const RADII = { draw: 0.08, erase: 0.11 };
/** The picture that each pane's strokes go to. */
const ROLES = { "#source-pane": "sample", "#target-pane": "target", "#result-pane": "sample" };

export function connectSketching(store: Store<Settings>, stage: Stage): void {
  const isEnabled = (): boolean => !isInSpace(store.setup) && store.settings.tool in RADII;
  // At once, since the worker's copy lags behind the hand.
  const show = (): void => void stage.panes.showDrawings().catch(showNotice);

  for (const [pane, role] of Object.entries(ROLES)) {
    const frame = element(`${pane} .frame`, HTMLElement);
    const toPicture = pane === "#result-pane" ? (place: Point): Point => stage.panes.marks.sourceOf(place) : undefined;
    const add = (segments: [Point, Point][]): void => {
      const erases = store.settings.tool === "erase";
      const pen = { radius: erases ? RADII.erase : RADII.draw, erases };
      store.stroke((setup) => segments.reduce((own, [from, to]) => drawn(own, role, { from, to, ...pen }), setup));
      show();
    };
    onStrokes(frame, { isEnabled, toPicture, add, end: () => store.set() });

    const cursor = element(".cursor", HTMLElement, frame);
    let place: Point = [0, 0];
    onArrows(frame, isEnabled, (direction) => {
      place = stepped(place, direction);
      Object.assign(cursor.style, { left: `${50 + 50 * place[0]}%`, top: `${50 - 50 * place[1]}%` });
    });
    frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !isEnabled()) return;
      const point = toPicture?.(place) ?? place;
      add([[point, point]]);
      store.set();
    });
    store.watch(() => frame.classList.toggle("sketchable", isEnabled()));
  }

  onClick("[data-clear]", ({ dataset: { clear = "" } }) =>
    store.set((setup) => changed(withNewDrawing(setup, clear, true), { tool: "draw" })),
  );
  for (const tool of ["draw", "erase"] as const) {
    onClick(`#${tool}`, () => store.set({ tool: store.settings.tool === tool ? "point" : tool }));
    store.watch(() => (element(`#${tool}`, HTMLElement).ariaPressed = String(store.settings.tool === tool)));
  }
}
