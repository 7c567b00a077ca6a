import { colourScale } from "../colours";
import { element, make } from "../dom";
import type { Store } from "../store";
import { OVERLAYS } from "./overlays";

const SCALES = {
  flow: ["Density, against the source's mean", "viridis", "⅛", "8×"],
  area: ["Change of size", "diverging", "⅛", "8×"],
  potential: ["The potential u", "viridis", "low", "high"],
} as const;

export function connectLegend(store: Store): void {
  let shown = "";
  store.watch(() => {
    const { show } = store.settings;
    const overlays = store.isSolid ? [] : store.settings.overlays;
    if (shown === (shown = [show, ...overlays].join())) return;
    const items = overlays.map((overlay) => {
      const swatch = make("b", { className: "swatch" });
      swatch.style.color = OVERLAYS[overlay].colour;
      return make("li", {}, swatch, OVERLAYS[overlay].legend);
    });
    if (show !== "picture") {
      const [title, scale, least, most] = SCALES[show];
      items.unshift(make("li", {}, title, colourScale(scale, least, most)));
    }
    element("#legend", HTMLElement).replaceChildren(...items);
  });
}
