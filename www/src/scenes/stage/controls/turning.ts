import type { Settings } from "../../../app/settings";
import type { Store } from "../../../app/store";
import { all } from "../../../ui/dom";
import { onArrows, onDrag } from "../../../ui/pointer";

const DEGREES_PER_HALF_FRAME = 100;
const KEY_DEGREES = 10;

/** Lets a frame turn a 3D body. */
export function makeTurnable(store: Store, frame: HTMLElement, isEnabled: () => boolean): void {
  const turnedBy = (right: number, up: number): Partial<Settings> => {
    const [across = 0, down = 0] = store.settings.turn;
    return {
      turn: [(across + right) % 360, Math.max(-90, Math.min(90, down - up))].map(
        (angle) => Math.round(10 * angle) / 10,
      ),
    };
  };
  onDrag(frame, frame, {
    isEnabled,
    move: (from, to) =>
      store.drag(turnedBy(DEGREES_PER_HALF_FRAME * (to[0] - from[0]), DEGREES_PER_HALF_FRAME * (to[1] - from[1]))),
    end: () => store.set({}),
  });
  onArrows(frame, isEnabled, ([right, up]) => store.set(turnedBy(KEY_DEGREES * right, KEY_DEGREES * up)));
  store.watch(() => frame.classList.toggle("turnable", isEnabled()));
}

export function connectTurning(store: Store, frames: string, isEnabled: () => boolean): void {
  for (const frame of all(frames, HTMLElement)) makeTurnable(store, frame, isEnabled);
}
