/** Names each mark and colour on the pictures. */

import type { Store } from "../../../shell/store";
import { OVERLAYS } from "../../../render/overlays";
import { colourScale, gradient } from "../../../ui/colours";
import { element, make } from "../../../ui/dom";
import { pictureOf } from "../../../work/slots";
import { REGION_COLOUR } from "../region";
import type { Stage } from "../stage";
import { isInSpace, type Settings } from "../problem";

const SCALES = {
  flow: ["Density, against the source's mean", "sequential", "⅛", "8×"],
  area: ["Change of size", "diverging", "⅛", "8×"],
  potential: ["The potential u", "sequential", "low", "high"],
} as const;
export const PAINT = { colour: "#ff781e", legend: "Paint: mass that you add" };
const REGION = { colour: REGION_COLOUR, legend: "The marked region" };

export function connectLegend(store: Store<Settings>, stage: Stage): void {
  element(".density .scale i", HTMLElement).style.background = gradient("sequential");
  let shown = "";
  store.watch(() => {
    const { overlays, region, tool, heavy, mode } = store.settings;
    const { kind } = stage.panes.look().show;
    const hasPaint = mode === "mass" && store.setup.place.slots.some(({ name }) => pictureOf(store.setup, name).paint);
    const marks = [
      ...overlays.map((overlay) => OVERLAYS[overlay]),
      ...(region.length > 0 && !isInSpace(store.setup) ? [REGION] : []),
      ...(tool === "paint" || hasPaint ? [PAINT] : []),
    ];
    if (shown === (shown = JSON.stringify([kind, heavy, marks]))) return;
    const items = marks.map(({ colour, legend }) => {
      const swatch = make("b", { className: "swatch" });
      swatch.style.color = colour;
      return make("li", {}, swatch, legend);
    });
    const tone = heavy === "light" ? "bright" : "dark";
    if (kind === "relit") items.unshift(make("li", {}, `The source's own colours, ${tone} where its mass piles up`));
    if (kind === "mass") items.unshift(make("li", {}, `The mass itself, ${tone} where it piles up`));
    if (kind === "flow" || kind === "area" || kind === "potential") {
      const [title, scale, least, most] = SCALES[kind];
      items.unshift(make("li", {}, title, colourScale(scale, least, most)));
    }
    element("#legend", HTMLElement).replaceChildren(...items);
  });
}
