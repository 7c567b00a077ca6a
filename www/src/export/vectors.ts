/** The page's lines and SVG sheets, as elements that stand on their own in a file. */

import { EDGE, LABEL_SIZE, type Lines } from "../render/overlays";
import { contextOf, make, makeSvg } from "../ui/dom";
import type { Box } from "./figure";

/** All that the page's styles say about a mark, but for its paints and its stroke's lengths. */
const STYLES = [
  ...["opacity", "paint-order", "shape-rendering", "stroke-linecap", "stroke-linejoin", "visibility"],
  ...["font-family", "font-size", "font-weight", "text-anchor"],
];

const plainColours = new Map<string, [string, number]>();

/** A colour and its opacity, in the one form that all programs read. */
export function plainColour(colour: string): [string, number] {
  const known = colour === "none" ? (["none", 1] as [string, number]) : plainColours.get(colour);
  if (known) return known;
  const context = contextOf(make("canvas", { width: 1, height: 1 }));
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = context.getImageData(0, 0, 1, 1).data;
  const plain: [string, number] = [alpha > 0 ? `rgb(${red},${green},${blue})` : "none", alpha / 255];
  plainColours.set(colour, plain);
  return plain;
}

function freeze(mark: Element, copy: Element): void {
  const style = getComputedStyle(mark);
  const matrix = mark instanceof SVGGraphicsElement ? mark.getScreenCTM() : null;
  // A stroke that keeps its width on screen must grow with the file.
  const unit = matrix && style.vectorEffect === "non-scaling-stroke" ? Math.hypot(matrix.a, matrix.b) : 1;
  for (const name of ["style", "class", "id", "role", "tabindex"]) copy.removeAttribute(name);
  for (const name of STYLES) copy.setAttribute(name, style.getPropertyValue(name));
  // Few programs besides browsers know the baseline's own attribute.
  if (mark instanceof SVGTextElement && style.dominantBaseline === "central") copy.setAttribute("dy", "0.35em");
  for (const name of ["stroke-width", "stroke-dasharray"]) {
    const lengths = style.getPropertyValue(name).replace(/[\d.e-]+px/g, (own) => String(parseFloat(own) / unit));
    copy.setAttribute(name, lengths);
  }
  for (const name of ["fill", "stroke"]) {
    const [colour, opacity] = plainColour(style.getPropertyValue(name));
    copy.setAttribute(name, colour);
    copy.setAttribute(`${name}-opacity`, String(opacity * Number(style.getPropertyValue(`${name}-opacity`))));
  }
}

/** A sheet as it is on screen, placed in a box. */
export function copyOf(sheet: SVGElement, box: Box): SVGElement {
  const copy = sheet.cloneNode(true) as SVGElement;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [sheet, ...sheet.querySelectorAll("*")].forEach((mark, index) => freeze(mark, copies[index] ?? copy));
  for (const [name, value] of Object.entries({ ...box, overflow: "visible" })) copy.setAttribute(name, String(value));
  return copy;
}

/** For a square with this side, as `drawLines` draws them. */
export function pathsOf(sets: Lines[], side: number): SVGElement[] {
  const inPixels = ([x = 0, y = 0]: number[]): string[] => [1 + x, 1 - y].map((own) => ((side * own) / 2).toFixed(2));
  const scale = side / 500;
  const group = ({ colour, lines, width = 1, label }: Lines): SVGElement => {
    const d = lines.map((line) => `M${line.map((point) => inPixels(point).join(" ")).join("L")}`).join("");
    const edge = { stroke: EDGE.colour, "stroke-opacity": EDGE.opacity, "stroke-width": scale * (width + EDGE.width) };
    const [x = "", y = ""] = label ? inPixels(label.place) : [];
    const type = { fill: "#fff", "font-family": "sans-serif", "font-size": scale * LABEL_SIZE, dy: "0.35em" };
    return makeSvg(
      "g",
      { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" },
      makeSvg("path", { d, ...edge }),
      makeSvg("path", { d, stroke: colour, "stroke-width": scale * width }),
      ...(label ? [makeSvg("text", { x, y, ...type }, label.text)] : []),
    );
  };
  return sets.filter(({ lines }) => lines.length > 0).map(group);
}
