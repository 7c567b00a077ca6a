/** The colour scales, which are the library's own. */

import { LIBRARY } from "../protocol/constants";
import type { Gradients } from "../protocol/types";
import { make, putPixels } from "./dom";

export type Scale = keyof Gradients;

export function gradient(scale: Scale): string {
  return `linear-gradient(to right, ${LIBRARY.gradients[scale].map((colour) => `rgb(${colour.join()})`).join()})`;
}

export function colourScale(scale: Scale, least: string, most: string): HTMLElement {
  const bar = make("i", {});
  bar.style.background = gradient(scale);
  return make("span", { className: "scale" }, least, bar, most);
}

/** Paints a square of numbers, and returns its legend. NaN stays transparent, and a diverging scale is centred on 0. */
export function heatMap(canvas: HTMLCanvasElement, values: Float64Array, scale: Scale): HTMLElement {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const reach = Math.max(-low, high);
  const [least, most] = scale === "diverging" ? [-reach, reach] : [low, high];
  const stops = LIBRARY.gradients[scale];
  const side = Math.max(1, Math.sqrt(values.length));
  const image = new ImageData(side, side);
  values.forEach((value, index) => {
    if (!Number.isFinite(value)) return;
    const place = (stops.length - 1) * (most > least ? (value - least) / (most - least) : 0.5);
    const [from = [], to = []] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    image.data.set([...from.map((channel, own) => channel + (place % 1) * ((to[own] ?? 0) - channel)), 255], 4 * index);
  });
  putPixels(canvas, image);
  const label = (value: number): string => (scale === "diverging" ? value.toExponential(1) : value.toPrecision(3));
  return finite.length > 0 ? colourScale(scale, label(least), label(most)) : make("span", {});
}
