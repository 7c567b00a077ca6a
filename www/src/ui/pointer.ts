import type { Point } from "../protocol/types";
import { clamp, distance } from "./numbers";

const KEY_STEP = 0.05;

/** Where an event happened, with the frame spanning [−1, 1]² and y up. */
export function pointIn(frame: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = frame.getBoundingClientRect();
  return [(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height];
}

export interface Drag {
  isEnabled: () => boolean;
  /** Called on the press too, with both points the same. */
  move: (from: Point, to: Point) => void;
  end: () => void;
  /** Shorter moves are gathered into one. */
  leastMove?: number;
}

/** Follows a mouse, pen or finger that goes down on `handle`. */
export function onDrag(handle: HTMLElement, frame: Element, drag: Drag): void {
  let last: Point | undefined;
  const move = (event: PointerEvent): void => {
    if (!last || !event.isPrimary) return;
    const next = pointIn(frame, event);
    if (event.type === "pointermove" && distance(last, next) < (drag.leastMove ?? 0)) return;
    drag.move(last, next);
    last = next;
  };
  handle.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary || !drag.isEnabled()) return;
    event.stopPropagation();
    handle.setPointerCapture(event.pointerId);
    last = pointIn(frame, event);
    move(event);
  });
  handle.addEventListener("pointermove", move);
  handle.addEventListener("lostpointercapture", () => {
    if (last) drag.end();
    last = undefined;
  });
}

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Where an arrow key takes a point, within the frame. */
export function stepped([x, y]: Point, [right, up]: Point): Point {
  return [clamp(x + KEY_STEP * right, -1, 1), clamp(y + KEY_STEP * up, -1, 1)];
}

/** The keyboard's counterpart of a drag. */
export function onArrows(handle: HTMLElement, isEnabled: () => boolean, move: (direction: Point) => void): void {
  handle.addEventListener("keydown", (event) => {
    const direction = ARROWS[event.key];
    if (!direction || event.target !== handle || event.altKey || !isEnabled()) return;
    event.preventDefault();
    move(direction);
  });
}
