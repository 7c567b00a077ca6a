import { all } from "../ui/dom";
import { clamp } from "../ui/numbers";
import { onArrows, onDrag } from "../ui/pointer";
import type { Store } from "./store";

export type Turnable = Readonly<{ turn: number[] }>;

const DEGREES_PER_HALF_FRAME = 100;
const KEY_DEGREES = 10;

/** Lets a frame turn a 3D body. */
export function makeTurnable<S extends Turnable>(store: Store<S>, frame: HTMLElement, isEnabled: () => boolean): void {
  const turnedBy = (right: number, up: number): Partial<S> => {
    const [across = 0, down = 0] = store.settings.turn;
    const angles = [(across + right) % 360, clamp(down - up, -90, 90)];
    return { turn: angles.map((angle) => Math.round(10 * angle) / 10) } as Partial<S>;
  };
  onDrag(frame, frame, {
    isEnabled,
    move: (from, to) =>
      store.drag(turnedBy(DEGREES_PER_HALF_FRAME * (to[0] - from[0]), DEGREES_PER_HALF_FRAME * (to[1] - from[1]))),
    end: () => store.set(),
  });
  onArrows(frame, isEnabled, ([right, up]) => store.set(turnedBy(KEY_DEGREES * right, KEY_DEGREES * up)));
  store.watch(() => frame.classList.toggle("turnable", isEnabled()));
}

export function connectTurning<S extends Turnable>(store: Store<S>, frames: string, isEnabled: () => boolean): void {
  for (const frame of all(frames, HTMLElement)) makeTurnable(store, frame, isEnabled);
}
