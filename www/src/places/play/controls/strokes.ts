/** A hand's strokes on a pane, as strokes on its picture. On the result they go back through the map. */

import type { Point } from "../../../protocol/types";
import { between } from "../../../render/map-grid";
import { distance } from "../../../ui/numbers";
import { onDrag } from "../../../ui/pointer";

/** A shorter move of a brush or a pen would lengthen the link, and change next to nothing. */
const LEAST_MOVE = 0.008;
/** The hand's way is followed in steps of this length, since a straight line's preimage is a curve. */
const STEP = 0.05;
/** A step whose preimage is longer has crossed a seam, where two far parts of the source meet. */
const JUMP = 0.3;

export interface Strokes {
  isEnabled: () => boolean;
  /** From a place in the pane to the picture, unless they are the same. */
  toPicture: ((place: Point) => Point) | undefined;
  /** A stroke starts with a dot, whose ends are the same. */
  add: (segments: [from: Point, to: Point][], isStart: boolean) => void;
  end: () => void;
}

export function onStrokes(frame: HTMLElement, { isEnabled, toPicture, add, end }: Strokes): void {
  // The map changes under the hand, so the last point is kept and not looked up again.
  let last: Point = [0, 0];
  const move = (from: Point, to: Point): void => {
    const length = distance(from, to);
    const steps = toPicture && length > 0 ? Math.ceil(length / STEP) : 1;
    const segments = Array.from({ length: steps }, (_, step): [Point, Point] => {
      const next = toPicture?.(between(from, to, (step + 1) / steps)) ?? to;
      const start = length === 0 || (toPicture && distance(last, next) > JUMP) ? next : last;
      return [start, (last = next)];
    });
    add(segments, length === 0);
  };
  onDrag(frame, frame, { isEnabled, move, end, leastMove: LEAST_MOVE });
}
