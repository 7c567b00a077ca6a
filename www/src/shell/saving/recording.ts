/** Plays a place's motion moment by moment for a file. That shows its progress, can be stopped, and leaves no trace. */

import { all, element } from "../../ui/dom";
import type { Settings } from "../../work/setting";
import { changed, type Setup } from "../../work/setup";
import { showing } from "../../work/work";
import type { Desk } from "../desk";
import { placeOf } from "../place";
import type { Runner } from "../runner";
import { holdBusy } from "../status";

/** Ends the recording under way. */
let end: (() => void) | undefined;

export function motionOf({ place, settings }: Setup): ((share: number) => Partial<Settings>) | undefined {
  return placeOf(place).motion?.(settings);
}

/** Whether there was one to stop. */
export function stopRecording(): boolean {
  const wasRecording = end !== undefined;
  end?.();
  return wasRecording;
}

function showRecording(isRecording: boolean): void {
  document.body.toggleAttribute("data-recording", isRecording);
  for (const part of all("header, main", HTMLElement)) part.inert = isRecording;
}

/** It `isRough` if the screen may show drafts, because the file does not come from there. */
export async function record(
  { desk, runner }: { desk: Desk; runner: Runner },
  shares: number[],
  take: (index: number) => Promise<void>,
  isRough: boolean,
): Promise<void> {
  const { present } = desk.timeline;
  const [setup] = present.work.setups;
  const progress = element("#working progress", HTMLProgressElement);
  const focused = document.activeElement;
  const release = holdBusy();
  const own = (): void => {
    if (end !== own) return;
    end = undefined;
    showRecording(false);
    progress.value = 0;
    if (desk.timeline.present === present) desk.commit(present.work, false);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    release();
  };
  // A link, a dropped file and Undo reach the work although the page is inert.
  const check = (): void => {
    if (end !== own || desk.timeline.present !== present) throw new DOMException("Saving was stopped.", "AbortError");
  };
  end = own;
  showRecording(true);
  element("#stop", HTMLElement).focus();
  try {
    for (const [index, share] of shares.entries()) {
      progress.value = index / shares.length;
      desk.pass(showing(present.work, changed(setup, motionOf(setup)?.(share) ?? {})), false, isRough);
      const isSolved = await runner.settled();
      check();
      if (!isSolved) throw new Error("The motion cannot be saved, because one of its moments was not solved.");
      await take(index).finally(check);
    }
  } finally {
    own();
  }
}
