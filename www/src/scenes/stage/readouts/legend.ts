import type { Store } from "../../../app/store";
import { OVERLAYS } from "../../../render/overlays";
import { colourScale, gradient } from "../../../ui/colours";
import { element, make } from "../../../ui/dom";

const SCALES = {
  flow: ["Density, against the source's mean", "sequential", "⅛", "8×"],
  area: ["Change of size", "diverging", "⅛", "8×"],
  potential: ["The potential u", "sequential", "low", "high"],
} as const;

export function connectLegend(store: Store): void {
  element(".density .scale i", HTMLElement).style.background = gradient("sequential");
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
    if (show !== "picture" && show !== "mass") {
      const [title, scale, least, most] = SCALES[show];
      items.unshift(make("li", {}, title, colourScale(scale, least, most)));
    }
    element("#legend", HTMLElement).replaceChildren(...items);
  });
}
