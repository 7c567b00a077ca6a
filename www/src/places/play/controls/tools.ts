/** What the pointer and the keys do in the flat pictures: point, mark a region, or paint mass. */

import type { Store } from "../../../shell/store";
import type { Point } from "../../../protocol/types";
import { all, element, onClick } from "../../../ui/dom";
import { onArrows, onDrag, pointIn, stepped } from "../../../ui/pointer";
import { painted, unpainted } from "../../../work/slots";
import type { Stage } from "../stage";
import { isInSpace, type Settings } from "../problem";

const BRUSH_RADIUS = 0.14;
const USUAL_REGION = 0.25;
/** A shorter move of a brush or a pen would lengthen the link, and change next to nothing. */
export const LEAST_MOVE = 0.008;

export function connectTools(store: Store<Settings>, stage: Stage, redraw: () => void): void {
  const source = element("#source-pane .frame", HTMLElement);
  const { marks } = stage.panes;
  const isFlat = (): boolean => !isInSpace(store.setup);
  const isDrawing = (): boolean => isFlat() && ["mark", "paint"].includes(store.settings.tool);

  for (const frame of all(":is(#source-pane, #result-pane) .frame", HTMLElement)) {
    const pointAt = (place?: Point): void => {
      marks.pointer = place && { place, isInResult: frame !== source };
      if (isFlat() && stage.shown) redraw();
    };
    for (const type of ["pointermove", "pointerdown"] as const)
      frame.addEventListener(type, (event) =>
        pointAt(event.buttons && event.type === "pointermove" ? undefined : pointIn(frame, event)),
      );
    frame.addEventListener("pointerleave", (event) => event.pointerType === "touch" || pointAt());
    onArrows(frame, isFlat, (direction) => pointAt(stepped(marks.pointer?.place ?? [0, 0], direction)));
  }

  let middle: Point = [0, 0];
  const apply = (from: Point, to: Point): void => {
    if (from[0] === to[0] && from[1] === to[1]) middle = to;
    const radius = Math.hypot(to[0] - middle[0], to[1] - middle[1]);
    const region = [...middle, radius < 0.03 ? USUAL_REGION : Math.min(radius, 3)].map(
      (value) => Math.round(100 * value) / 100,
    );
    if (store.settings.tool === "mark") store.drag({ region });
    else store.stroke((setup) => painted(setup, "sample", { from, to, radius: BRUSH_RADIUS, erases: false }));
  };
  onDrag(source, source, { isEnabled: isDrawing, move: apply, end: () => store.set(), leastMove: LEAST_MOVE });
  source.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !isDrawing()) return;
    const place = marks.pointer?.place ?? [0, 0];
    apply(place, place);
    store.set();
  });
  onClick("#brush", () => store.set({ tool: store.settings.tool === "paint" ? "point" : "paint" }));
  onClick("#clear-paint", () => store.set(unpainted));
  onClick("#mark", () => store.set(store.settings.tool === "mark" ? { tool: "point", region: [] } : { tool: "mark" }));
  store.watch(() => {
    source.classList.toggle("paintable", isDrawing());
    element("#brush", HTMLElement).ariaPressed = String(store.settings.tool === "paint");
    element("#mark", HTMLElement).ariaPressed = String(store.settings.tool === "mark");
  });
}
