/** The ways a picture gets in: picked, dropped or pasted. */

import type { Role } from "../protocol/types";
import { element } from "../ui/dom";
import { showNotice } from "./status";

export function connectIntake(open: (role: Role, files: File[]) => void): void {
  for (const [selector, role] of [
    ["#picture", "sample"],
    ["#target-picture", "target"],
  ] as const) {
    const picker = element(selector, HTMLInputElement);
    picker.addEventListener("change", () => {
      if (picker.files?.length) open(role, [...picker.files]);
      // Otherwise picking the same file again would do nothing.
      picker.value = "";
    });
  }

  const roleAt = ({ target }: Event): Role =>
    target instanceof Element && target.closest("#target-pane, [data-takes=target]") ? "target" : "sample";
  const showDropping = (role?: Role): void => {
    if (role) document.body.dataset.dropping = role;
    else delete document.body.dataset.dropping;
  };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    showDropping(roleAt(event));
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? showDropping());
  addEventListener("drop", (event) => {
    event.preventDefault();
    showDropping();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) open(roleAt(event), files);
    else showNotice("That drag carried only an address or text, not a picture. Copy the picture and paste it here.");
  });
  addEventListener("paste", (event) => {
    const files = [...(event.clipboardData?.files ?? [])];
    if (files.length > 0) open(roleAt(event), files);
  });
}
