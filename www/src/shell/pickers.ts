/** Fills each `select` that has a slot's name with the examples and the user's own pictures. */

import { hasGaps, isOwn, isVolume, PICTURE_NAMES, PICTURE_WORDS, type PictureName } from "../pictures/examples";
import { nameOfFiles } from "../pictures/recipe";
import { all, make } from "../ui/dom";
import type { Slot } from "../work/setup";
import { holds, pictureOf } from "../work/slots";
import { lent, type Work } from "../work/work";

function option(work: Work, slot: Slot, name: PictureName): HTMLOptionElement {
  const [setup] = work.setups;
  const picture =
    !isOwn(name) || holds(setup, slot.name, name) ? pictureOf(setup, slot.name, name) : lent(work, slot, name);
  const words = picture?.file ? `${PICTURE_WORDS[name]}: ${nameOfFiles(picture.file.files)}` : PICTURE_WORDS[name];
  // Safari lists a hidden option all the same.
  return make("option", { value: name, hidden: !picture, disabled: !picture }, words);
}

export function showPickers(work: Work): void {
  for (const slot of work.setups[0].place.slots) {
    const names = PICTURE_NAMES.filter((name) => slot.takesVolumes === true || !isVolume(name));
    const isListedAsShape = (name: PictureName): boolean => hasGaps(name) && !isOwn(name);
    for (const picker of all(`select[name=${slot.name}]`, HTMLSelectElement)) {
      const options = (isShapes: boolean): HTMLOptionElement[] =>
        names.filter((name) => isListedAsShape(name) === isShapes).map((name) => option(work, slot, name));
      const filled = make("select", {}, ...options(false), make("optgroup", { label: "Shapes" }, ...options(true)));
      if (filled.innerHTML === picker.innerHTML) continue;
      picker.replaceChildren(...filled.children);
      delete picker.dataset.shown;
    }
  }
}
