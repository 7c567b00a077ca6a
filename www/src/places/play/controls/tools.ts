/** What the pointer and the keys do in the flat pictures: point, mark a region, or paint mass. */

import type { Store } from "../../../shell/store";
import type { Point } from "../../../protocol/types";
import { all, element, onClick } from "../../../ui/dom";
import { distance } from "../../../ui/numbers";
import { onArrows, pointIn, stepped } from "../../../ui/pointer";
import { painted, unpainted } from "../../../work/slots";
import type { Stage } from "../stage";
import { isInSpace, type Settings } from "../problem";
import { onStrokes, type Strokes } from "./strokes";

const BRUSH_RADIUS = 0.14;
const USUAL_REGION = 0.25;

export function connectTools(store: Store<Settings>, stage: Stage, redraw: () => void): void {
  const source = element("#source-pane .frame", HTMLElement);
  const { marks } = stage.panes;
  const isFlat = (): boolean => !isInSpace(store.setup);
  const isDrawing = (): boolean => isFlat() && ["mark", "paint"].includes(store.settings.tool);

  const frames = all(":is(#source-pane, #result-pane) .frame", HTMLElement);
  for (const frame of frames) {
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
  const add: Strokes["add"] = (segments, isStart) => {
    const [, end = middle] = segments.at(-1) ?? [];
    if (isStart) middle = end;
    const radius = distance(middle, end);
    const region = [...middle, radius < 0.03 ? USUAL_REGION : Math.min(radius, 3)].map(
      (value) => Math.round(100 * value) / 100,
    );
    const brush = { radius: BRUSH_RADIUS, erases: false };
    if (store.settings.tool === "mark") store.drag({ region });
    else
      store.stroke((setup) =>
        segments.reduce((own, [from, to]) => painted(own, "sample", { from, to, ...brush }), setup),
      );
  };
  for (const frame of frames) {
    const toPicture = frame === source ? undefined : (place: Point): Point => marks.sourceOf(place);
    onStrokes(frame, { isEnabled: isDrawing, toPicture, add, end: () => store.set() });
    frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== frame || !isDrawing()) return;
      const { place = [0, 0], isInResult } = marks.pointer ?? { isInResult: frame !== source };
      const point = isInResult ? marks.sourceOf(place) : place;
      add([[point, point]], true);
      store.set();
    });
  }
  onClick("#brush", () => store.set({ tool: store.settings.tool === "paint" ? "point" : "paint" }));
  onClick("#clear-paint", () => store.set(unpainted));
  onClick("#mark", () => store.set(store.settings.tool === "mark" ? { tool: "point", region: [] } : { tool: "mark" }));
  store.watch(() => {
    for (const frame of frames) frame.classList.toggle("paintable", isDrawing());
    element("#brush", HTMLElement).ariaPressed = String(store.settings.tool === "paint");
    element("#mark", HTMLElement).ariaPressed = String(store.settings.tool === "mark");
  });
}
