/** The triangle in which a point sets three weights. */

import type { Point } from "../../protocol/types";
import type { Store } from "../../shell/store";
import { all, element } from "../../ui/dom";
import { wholePercent } from "../../ui/format";
import { sharesOf } from "../../ui/numbers";
import { onArrows, onDrag, stepped } from "../../ui/pointer";
import type { Settings } from "./problem";

/** In the frame's coordinates. The page's markup draws the same triangle. */
const [TOP, BOTTOM, HALF_WIDTH] = [0.55, -0.5, 0.62];

function placeOf(weights: number[]): Point {
  const [top = 0, left = 0, right = 0] = sharesOf(weights);
  return [(right - left) * HALF_WIDTH, BOTTOM + top * (TOP - BOTTOM)];
}

/** A point outside the triangle gets the weights of one on its rim. */
function weightsAt([x, y]: Point): number[] {
  const top = (y - BOTTOM) / (TOP - BOTTOM);
  const weights = [top, (1 - top - x / HALF_WIDTH) / 2, (1 - top + x / HALF_WIDTH) / 2];
  return sharesOf(weights.map((weight) => Math.max(0, weight))).map((share) => Math.round(100 * share) / 100);
}

export function connectTriangle(store: Store<Settings>): void {
  const frame = element("#triangle", HTMLElement);
  const handle = element("#weights", HTMLElement);
  onDrag(frame, frame, {
    isEnabled: () => true,
    move: (_, to) => store.drag({ weights: weightsAt(to) }),
    end: () => store.set(),
  });
  onArrows(
    handle,
    () => true,
    (direction) => store.set({ weights: weightsAt(stepped(placeOf(store.settings.weights), direction)) }),
  );
  store.watch(() => {
    const [[x, y], shares] = [placeOf(store.settings.weights), sharesOf(store.settings.weights)];
    Object.assign(handle.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    all("#blend-controls output", HTMLElement).forEach(
      (output, index) => (output.textContent = wholePercent(shares[index] ?? 0)),
    );
  });
}
