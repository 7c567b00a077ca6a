/** What figures draw on their SVG sheets. Points have y up, and a tone is a class that gives a colour. */

import type { Point } from "../protocol/types";
import { makeSvg } from "../ui/dom";

export function route(from: Point, to: Point, tone: string, width: number): SVGElement {
  const [[x1, y1], [x2, y2]] = [from, to];
  return makeSvg("line", { class: tone, x1, y1: -y1, x2, y2: -y2, "stroke-width": width });
}

export function dot([x, y]: Point, tone: string, radius: number): SVGElement {
  return makeSvg("circle", { class: tone, cx: x, cy: -y, r: radius });
}

export function label([x, y]: Point, tone: string, words: string, size: number): SVGElement {
  return makeSvg("text", { class: tone, x, y: -y, "font-size": size }, words);
}

export function pathThrough(points: Point[]): string {
  return points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${x} ${-y}`).join("");
}

/** Closed outlines, as one path. */
export function borders(outlines: Point[][], className: string): SVGElement {
  return makeSvg("path", {
    class: className,
    d: outlines.map((own) => (own.length > 0 ? `${pathThrough(own)}Z` : "")).join(""),
  });
}
