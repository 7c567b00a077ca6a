/** The ways a file gets in: picked, dropped or pasted. The nearest `data-takes` names the slot that it is for. */

import { isKind } from "../protocol/errors";
import { all } from "../ui/dom";
import { digestsOf } from "../work/timeline";
import { landingOf, open, type Opener } from "./opening";
import { placeOf } from "./place";
import type { Runner } from "./runner";
import { dismissNotice, showNotice } from "./status";

function slotAt({ target }: Event): string | undefined {
  return target instanceof Element ? target.closest<HTMLElement>("[data-takes]")?.dataset.takes : undefined;
}

/** It returns the same way in, for files that the page makes itself. */
export function connectIntake(opener: Opener, runner: Runner): (files: File[], slot?: string) => void {
  const { desk, files } = opener;
  const take = (given: File[], slot?: string): void => {
    if (given.length === 0) return;
    const place = placeOf(desk.setup.place);
    dismissNotice();
    runner.enqueue(async () => {
      try {
        await open(opener, place, given, slot);
      } catch (error) {
        // The files wait for the next worker.
        if (isKind(error, "abandoned")) throw error;
        showNotice(error);
      }
      files.keepOnly(new Set(digestsOf(desk.timeline.steps)));
    });
  };
  const showDropping = (event?: Event): void => {
    const slot = event && landingOf(desk.setup, slotAt(event))?.name;
    if (event) document.body.dataset.dropping = slot ?? "";
    else delete document.body.dataset.dropping;
    for (const part of all("[data-takes]", HTMLElement))
      part.classList.toggle("receiving", part.dataset.takes === slot);
  };

  const onPick = (event: Event): void => {
    const picker = event.target;
    if (!(picker instanceof HTMLInputElement) || picker.type !== "file") return;
    take([...(picker.files ?? [])], slotAt(event));
    // Otherwise picking the same file again would do nothing.
    picker.value = "";
  };
  // A script's own event need not bubble.
  document.addEventListener("change", onPick, { capture: true });
  addEventListener("dragover", (event) => {
    event.preventDefault();
    showDropping(event);
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? showDropping());
  addEventListener("drop", (event) => {
    event.preventDefault();
    showDropping();
    if (event.dataTransfer?.files.length) take([...event.dataTransfer.files], slotAt(event));
    else showNotice("That drag carried only an address or text, not a picture. Copy the picture and paste it here.");
  });
  addEventListener("paste", (event) => take([...(event.clipboardData?.files ?? [])], slotAt(event)));
  return take;
}
