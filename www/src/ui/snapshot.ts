/** A PNG of some panes as they are on screen, side by side. It loads when it is first needed. */

import { all, contextOf, make } from "./dom";
import { toPng } from "./png";

/** In pixels of the PNG. */
const [WIDEST_PANE, MARGIN] = [1000, 24];
/** All that the page's styles say about the marks of a figure. */
const SVG_STYLES = [
  ...["fill", "fill-opacity", "opacity", "paint-order", "shape-rendering", "vector-effect"],
  ...["stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...["font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"],
];

/** An SVG that is shown as an image has no style sheet, so each mark gets its own attributes. */
async function imageOf(svg: SVGSVGElement, { width, height }: DOMRect): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const marks = [copy, ...copy.querySelectorAll("*")];
  [svg, ...svg.querySelectorAll("*")].forEach((own, index) => {
    const style = getComputedStyle(own);
    marks[index]?.removeAttribute("style");
    for (const name of SVG_STYLES) marks[index]?.setAttribute(name, style.getPropertyValue(name));
  });
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  const image = make("img", {
    src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`,
  });
  await image.decode();
  return image;
}

function drawBox(
  context: CanvasRenderingContext2D,
  style: CSSStyleDeclaration,
  { x, y, width, height }: DOMRect,
): void {
  const stops = style.backgroundImage.startsWith("linear-gradient") ? style.backgroundImage.match(/rgb\(.*?\)/g) : null;
  const gradient = context.createLinearGradient(x, y, x + width, y);
  stops?.forEach((colour, index) => gradient.addColorStop(index / (stops.length - 1), colour));
  context.fillStyle = stops ? gradient : style.backgroundColor;
  context.beginPath();
  context.roundRect(x, y, width, height, Math.min(parseFloat(style.borderTopLeftRadius), width / 2));
  context.fill();
  context.strokeStyle = style.borderTopColor;
  if (parseFloat(style.borderTopWidth) > 0) context.stroke();
}

function drawCanvas(context: CanvasRenderingContext2D, canvas: HTMLCanvasElement, fit: string, box: DOMRect): void {
  const scale = Math[fit === "cover" ? "max" : "min"](box.width / canvas.width, box.height / canvas.height);
  const width = scale * canvas.width;
  const height = scale * canvas.height;
  context.save();
  context.beginPath();
  context.rect(box.x, box.y, box.width, box.height);
  context.clip();
  context.drawImage(canvas, box.x + (box.width - width) / 2, box.y + (box.height - height) / 2, width, height);
  context.restore();
}

/** Word by word, each where the browser has set it. */
function drawText(context: CanvasRenderingContext2D, text: Text, style: CSSStyleDeclaration): void {
  const font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  Object.assign(context, { font, fillStyle: style.color, textBaseline: "middle" });
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    const range = new Range();
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    context.fillText(word, x, y + height / 2, width);
  }
}

async function drawPart(
  context: CanvasRenderingContext2D,
  part: Element,
  images: Map<Element, CanvasImageSource>,
): Promise<void> {
  if (part.getClientRects().length === 0) return;
  const style = getComputedStyle(part);
  const box = part.getBoundingClientRect();
  if (part.matches(".frame")) drawBox(context, getComputedStyle(part, "::before"), box);
  else if (part instanceof HTMLElement) drawBox(context, style, box);
  const image = images.get(part);
  if (image) context.drawImage(image, box.x, box.y, box.width, box.height);
  else if (part instanceof HTMLCanvasElement) drawCanvas(context, part, style.objectFit, box);
  else
    for (const child of part.childNodes) {
      if (child instanceof Text) drawText(context, child, style);
      else if (child instanceof Element) await drawPart(context, child, images);
    }
}

export async function snapshot(section: HTMLElement): Promise<Blob> {
  const isShown = (part: Element): boolean => part.getClientRects().length > 0;
  const images = new Map<Element, CanvasImageSource>();
  for (const svg of all("svg", SVGSVGElement, section).filter(isShown))
    images.set(svg, await imageOf(svg, svg.getBoundingClientRect()));

  const panes = all("figure, :scope > svg", Element, section).filter(isShown);
  if (panes.length === 0) throw new Error("There is no picture here to save.");
  const boxes = panes.map((pane) => pane.getBoundingClientRect());
  const scale = WIDEST_PANE / Math.max(...boxes.map(({ width }) => width));
  const width = boxes.reduce((sum, box) => sum + scale * box.width + MARGIN, MARGIN);
  const height = scale * Math.max(...boxes.map((box) => box.height)) + 2 * MARGIN;
  const context = contextOf(make("canvas", { width: Math.ceil(width), height: Math.ceil(height) }));
  context.fillStyle = getComputedStyle(document.body).backgroundColor;
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.imageSmoothingQuality = "high";
  let left = MARGIN;
  for (const pane of panes) {
    const box = pane.getBoundingClientRect();
    context.setTransform(scale, 0, 0, scale, left - scale * box.x, MARGIN - scale * box.y);
    await drawPart(context, pane, images);
    left += scale * box.width + MARGIN;
  }
  return toPng(context.canvas);
}
