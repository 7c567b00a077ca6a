/** What the stage's plain controls need besides their settings. */

import { nameOfFiles } from "../../../pictures/recipe";
import type { Store } from "../../../shell/store";
import { all, element, onClick, setText } from "../../../ui/dom";
import { defaultsOf } from "../../../work/setup";
import { hasSlices, pictureOf, swapped } from "../../../work/slots";
import type { Arrival } from "../arrival";
import { KEYS, type Settings } from "../problem";

export function connectChoices(store: Store<Settings>, arrival: Arrival): void {
  onClick("#swap", () => {
    store.set(swapped);
    arrival.expect();
  });
  onClick("#reset-view", () => {
    const {
      turn,
      zoom,
      cut,
      "see-through": seeThrough,
    } = defaultsOf(store.setup.place, { sample: store.settings.sample });
    store.set({ turn, zoom, cut, "see-through": seeThrough } as Partial<Settings>);
  });
  onClick("#endless", () =>
    store.set(
      store.settings.contrast === Infinity
        ? { contrast: KEYS.contrast.initial, "empty-below": 0 }
        : { contrast: Infinity },
    ),
  );
  store.watch(() => {
    const { setup } = store;
    const { mode, contrast, heavy } = setup.settings;
    const nameIn = (slot: string): string => {
      const { file } = pictureOf(setup, slot);
      return file ? nameOfFiles(file.files) : "";
    };
    for (const flat of all("[name=onto]:is([value=disc], [value=square])", HTMLInputElement))
      flat.toggleAttribute("disabled", hasSlices(setup, "sample"));
    element("#endless", HTMLElement).ariaPressed = String(contrast === Infinity);
    element("#stage", HTMLElement).dataset.ground = mode === "mass" && contrast === Infinity ? heavy : mode;
    setText("#source-name", nameIn("sample"));
    setText("#target-name", nameIn("target"));
    setText("#heavy-parts", `${heavy === "light" ? "Bright" : "Dark"} parts get more`);
  });
}
