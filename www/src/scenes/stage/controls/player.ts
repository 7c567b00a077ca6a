/** Plays the motion (1 − t)·x + t·T(x) forwards and backwards. */

import { dismissNotice } from "../../../app/status";
import type { Store } from "../../../app/store";
import { onClick, setText } from "../../../ui/dom";

const DURATION_MS = 2400;

/** Returns a test for whether the change under way is one of the motion's, and not the user's. */
export function connectPlayer(store: Store): () => boolean {
  let isAdvancing = false;
  let playing: { frame: number; time: number } | undefined;
  const stop = (): void => {
    if (playing) cancelAnimationFrame(playing.frame);
    playing = undefined;
    setText("#play", "Play");
  };
  const play = (end: 0 | 1): void => {
    stop();
    dismissNotice();
    const [start, started] = [store.settings.time === end ? 1 - end : store.settings.time, performance.now()];
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const advance = (): void => {
      const share = (performance.now() - started) / (DURATION_MS * Math.abs(end - start));
      // With reduced motion it shows the start, and then the end.
      const time =
        Math.round(1000 * (start + (end - start) * (isCalm ? 0 : (1 - Math.cos(Math.PI * share)) / 2))) / 1000;
      playing = share < (isCalm ? 0.4 : 1) ? { frame: requestAnimationFrame(advance), time } : undefined;
      setText("#play", playing ? "Pause" : "Play");
      isAdvancing = true;
      if (playing) store.drag({ time });
      else store.set({ time: end });
      isAdvancing = false;
    };
    advance();
  };
  onClick("#play", () => {
    if (!playing) {
      play(1);
      return;
    }
    stop();
    store.set({});
  });
  onClick("#reverse", () => play(0));
  // The slider and links take over from it.
  store.watch(() => playing && playing.time !== store.settings.time && stop());
  return () => isAdvancing;
}
