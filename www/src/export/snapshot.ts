/** The figure of a view that has none of its own: its panes as they are on screen, with their text and marks as vectors. */

import { all, contextOf, make, makeSvg } from "../ui/dom";
import type { Box, Figure, Layer } from "./figure";
import { copyOf, plainColour } from "./vectors";

/** In pixels of the screen. */
const MARGIN = 12;
/** The longer side of a file whose size is not chosen. */
const USUAL_LENGTH = 1920;

/** From a box on screen to its place in the figure. */
type Placing = (box: DOMRect) => Box;

function isShown(part: Element): boolean {
  return part.getClientRects().length > 0;
}

/** Its background and its border. */
function boxOf(style: CSSStyleDeclaration, box: Box, scale: number): SVGElement[] {
  const stops = style.backgroundImage.startsWith("linear-gradient") ? style.backgroundImage.match(/rgb\(.*?\)/g) : null;
  const id = `scale-${Math.round(box.x)}-${Math.round(box.y)}`;
  const stop = (colour: string, index: number, { length }: string[]): SVGElement =>
    makeSvg("stop", { offset: index / (length - 1), "stop-color": colour });
  const [fill, opacity] = stops ? [`url(#${id})`, 1] : plainColour(style.backgroundColor);
  const border = scale * parseFloat(style.borderTopWidth);
  if (fill === "none" && !(border > 0)) return [];
  const rx = Math.min(scale * parseFloat(style.borderTopLeftRadius), box.width / 2);
  const edge = border > 0 && { stroke: plainColour(style.borderTopColor)[0], "stroke-width": border };
  const rectangle = makeSvg("rect", { ...box, rx, fill, "fill-opacity": opacity, ...edge });
  return stops ? [makeSvg("linearGradient", { id }, ...stops.map(stop)), rectangle] : [rectangle];
}

/** The part of a canvas that shows in its box. */
function pixelsOf(canvas: HTMLCanvasElement, fit: string, box: Box): Layer {
  const scale = Math[fit === "cover" ? "max" : "min"](box.width / canvas.width, box.height / canvas.height);
  const width = Math.max(1, Math.round(Math.min(canvas.width, box.width / scale)));
  const height = Math.max(1, Math.round(Math.min(canvas.height, box.height / scale)));
  const copy = contextOf(make("canvas", { width, height }));
  copy.drawImage(canvas, Math.round((width - canvas.width) / 2), Math.round((height - canvas.height) / 2));
  const shown = { width: scale * width, height: scale * height };
  const corner = { x: box.x + (box.width - shown.width) / 2, y: box.y + (box.height - shown.height) / 2 };
  return { pixels: copy.canvas, ...corner, ...shown };
}

/** Line by line, each where the browser has set it. */
function linesOf(text: Text, style: CSSStyleDeclaration, place: Placing, scale: number): SVGElement[] {
  const lines: { words: string[]; box: Box }[] = [];
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    const range = new Range();
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const box = place(range.getBoundingClientRect());
    const last = lines.at(-1);
    if (last?.box.y === box.y) last.words.push(word);
    else lines.push({ words: [word], box });
  }
  const size = scale * parseFloat(style.fontSize);
  const type = { "font-family": style.fontFamily, "font-size": size, "font-weight": style.fontWeight };
  return lines.map(({ words, box: { x, y, height } }) =>
    makeSvg(
      "text",
      { x, y: y + height / 2 + 0.35 * size, ...type, fill: plainColour(style.color)[0] },
      words.join(" "),
    ),
  );
}

function layersOf(part: Element, place: Placing, scale: number): Layer[] {
  if (!isShown(part)) return [];
  const style = getComputedStyle(part);
  const box = place(part.getBoundingClientRect());
  if (part instanceof SVGElement) return [copyOf(part, box)];
  if (part instanceof HTMLCanvasElement) return [pixelsOf(part, style.objectFit, box)];
  const inner = [...part.childNodes].flatMap((child) =>
    child instanceof Element
      ? layersOf(child, place, scale)
      : child instanceof Text
        ? linesOf(child, style, place, scale)
        : [],
  );
  return [...boxOf(part.matches(".frame") ? getComputedStyle(part, "::before") : style, box, scale), ...inner];
}

/** The panes keep their places. Where a phone has scattered them among the controls, they stand side by side. */
function arranged(section: HTMLElement, panes: Element[]): Box[] {
  let left = 0;
  return panes.map((pane) => {
    const { x, y, width, height } = pane.getBoundingClientRect();
    if (isShown(section)) return { x, y, width, height };
    left += width + MARGIN;
    return { x: left - width, y: 0, width, height };
  });
}

export function snapshot(section: HTMLElement): Figure {
  const panes = all("figure, :scope > svg", Element, section).filter(isShown);
  if (panes.length === 0) throw new Error("There is no picture here to save.");
  const boxes = arranged(section, panes);
  const left = Math.min(...boxes.map(({ x }) => x)) - MARGIN;
  const top = Math.min(...boxes.map(({ y }) => y)) - MARGIN;
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - left;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - top;
  const scale = USUAL_LENGTH / Math.max(width, height);
  const layers = panes.flatMap((pane, index) => {
    const onScreen = pane.getBoundingClientRect();
    const { x = 0, y = 0 } = boxes[index] ?? {};
    const place: Placing = (box) => ({
      x: scale * (box.x - onScreen.x + x - left),
      y: scale * (box.y - onScreen.y + y - top),
      width: scale * box.width,
      height: scale * box.height,
    });
    return layersOf(pane, place, scale);
  });
  const [ground] = plainColour(getComputedStyle(document.body).backgroundColor);
  return { width: scale * width, height: scale * height, layers, ground, needsGround: true };
}
