/** The colour scales, which are the solver's own: viridis, and ColorBrewer's orange to purple. */

import { make, putPixels } from "./dom";

const SCALES = {
  viridis: ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"],
  diverging: ["#7f3b08", "#c4690d", "#f2a242", "#fedcae", "#f3eeea", "#cfcfe4", "#998fbf", "#5d3891", "#2d004b"],
};
export type Scale = keyof typeof SCALES;

export function colourScale(scale: Scale, least: string, most: string): HTMLElement {
  const bar = make("i", {});
  bar.style.background = `linear-gradient(to right, ${SCALES[scale].join()})`;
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
  const stops = SCALES[scale].map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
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
