/** The triangle in which a point sets three weights. */

import type { Store } from "../../app/store";
import type { Point } from "../../protocol/types";
import { all, element } from "../../ui/dom";
import { onArrows, onDrag } from "../../ui/pointer";
import { sharesOf, wholePercent } from "../../ui/shares";

/** In the frame's coordinates. The page's markup draws the same triangle. */
const [TOP, BOTTOM, HALF_WIDTH] = [0.55, -0.5, 0.62];
const KEY_STEP = 0.05;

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

export function connectTriangle(store: Store): void {
  const [frame, handle] = [element("#triangle", HTMLElement), element("#weights", HTMLElement)];
  onDrag(frame, frame, {
    isEnabled: () => true,
    move: (_, to) => store.drag({ weights: weightsAt(to) }),
    end: () => store.set({}),
  });
  onArrows(
    handle,
    () => true,
    ([right, up]) => {
      const [x, y] = placeOf(store.settings.weights);
      store.set({ weights: weightsAt([x + KEY_STEP * right, y + KEY_STEP * up]) });
    },
  );
  store.watch(() => {
    const [[x, y], shares] = [placeOf(store.settings.weights), sharesOf(store.settings.weights)];
    Object.assign(handle.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    all("#blend-controls output", HTMLElement).forEach(
      (output, index) => (output.textContent = wholePercent(shares[index] ?? 0)),
    );
  });
}
