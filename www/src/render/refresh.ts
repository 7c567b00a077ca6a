/** The screen's own rate, which a battery saver or a projector may hold at 30 frames a second. */

import { clamp } from "../ui/numbers";
import { nextFrame } from "../ui/timing";

/** A faster screen does not make 60 frames a second too few. A slower reading has another cause. */
const PERIODS_MS = { least: 1000 / 60, most: 1000 / 20 };
const READINGS = 5;

let period = PERIODS_MS.least;
let drawings = 0;

/** Call it just before a drawing. It resolves with the number of the screen's frames that the drawing has taken. */
export async function timeDrawing(): Promise<number> {
  const started = performance.now();
  const own = (drawings += 1);
  // A drawing delays the next frame, or if it came just before that, the one after.
  const first = await nextFrame();
  const second = await nextFrame();
  void readPeriod(own, second);
  return Math.max(first - started, second - first) / period;
}

/** From the frames after a drawing, unless another one follows. */
async function readPeriod(drawing: number, start: number): Promise<void> {
  const gaps = [];
  for (let last = start; gaps.length < READINGS;) {
    if (drawing !== drawings) return;
    const now = await nextFrame();
    gaps.push(now - last);
    last = now;
  }
  const median = gaps.sort((a, b) => a - b)[READINGS >> 1] ?? period;
  period = clamp(median, PERIODS_MS.least, PERIODS_MS.most);
}
