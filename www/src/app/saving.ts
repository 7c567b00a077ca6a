import { download } from "../ui/dom";
import { showNotice } from "./status";

/** Keeps the button busy while `file` makes the content and the name, and says why if that fails. */
export async function saveFrom(button: HTMLElement, file: () => Promise<[Blob, string]>): Promise<void> {
  button.ariaBusy = "true";
  try {
    download(...(await file()));
  } catch (error) {
    showNotice(error);
  }
  button.ariaBusy = "false";
}
