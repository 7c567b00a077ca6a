/** The sheet behind Save. A button's `data-save` names the kind of file. */

import { download, element, onAnyClick, onClick, openModal } from "../../ui/dom";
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
  onAnyClick("[data-save]", (button) => saveFrom(saver, button));
  onClick("#save", () => {
    element("#save-motion", HTMLElement).hidden = !motionOf(saver.desk.setup);
    openModal(element("#save-sheet", HTMLDialogElement));
    element("#save-png", HTMLElement).focus();
  });
}
