/** A button's `data-crops` names the slot whose picture it crops and turns. */

import type { Pictures } from "../pictures/pictures";
import { all, onAnyClick } from "../ui/dom";
import type { Setup } from "../work/setup";
import { canBeFramed } from "../work/slots";
import type { Desk } from "./desk";
import { showNotice } from "./status";

export function showCropButtons(setup: Setup): void {
  for (const button of all("[data-crops]", HTMLElement))
    button.toggleAttribute("hidden", !canBeFramed(setup, button.dataset.crops ?? ""));
}

export function connectCropping(desk: Desk, pictures: Pictures): void {
  onAnyClick("[data-crops]", async (button) => {
    // A large photo is read anew, which can take a second.
    button.ariaBusy = "true";
    try {
      await (await import("./crop-sheet")).openCropSheet(desk, pictures, button.dataset.crops ?? "");
    } catch (error) {
      showNotice(error);
    }
    button.ariaBusy = "false";
  });
}
