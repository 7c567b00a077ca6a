/** The sheet behind Save. A button's `data-save` names the kind of file. */

import { all, download, element, onClick, openModal } from "../../ui/dom";
import { showNotice } from "../status";
import { fileOf, type Saver } from "./files";
import { motionOf } from "./recording";

async function saveFrom(saver: Saver, button: HTMLElement): Promise<void> {
  const sheet = button.closest("dialog");
  const busy = sheet ? element("#save", HTMLElement) : button;
  sheet?.close();
  busy.ariaBusy = "true";
  try {
    download(...(await fileOf(saver, button.dataset.save ?? "")));
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "AbortError")) showNotice(error);
  }
  busy.ariaBusy = "false";
}

export function connectSaving(saver: Saver): void {
  document.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest<HTMLElement>("[data-save]");
    if (button) void saveFrom(saver, button);
  });
  onClick("#save", () => {
    for (const part of all("#save-motion", HTMLElement)) part.hidden = !motionOf(saver.desk.setup);
    openModal(element("#save-sheet", HTMLDialogElement));
    element("#save-png", HTMLElement).focus();
  });
}
