/** From the marks in a lesson's text to elements. */

import "katex/dist/katex.min.css";

import katex from "katex";

import { PAINT } from "../../places/play/readouts/legend";
import { OVERLAYS } from "../../render/overlays";
import { make } from "../../ui/dom";

/** Made for photos, these colours need a dark ground in a text. */
const ON_PICTURES: Partial<Record<string, { colour: string }>> = { ...OVERLAYS, paint: PAINT };

function toned(tone: string, words: string): HTMLElement {
  const mark = ON_PICTURES[tone];
  const made = make("b", { className: mark ? "on-picture" : tone }, ...typeset(words));
  if (mark) made.style.color = mark.colour;
  return made;
}

/** A formula takes in the comma or stop after it, which could otherwise begin a line. */
export function typeset(text: string): (Node | string)[] {
  return text.split(/(\$\$.+?\$\$|\$.+?\$[,.]?|\[\[\w+\]\]|\{\{.+?\}\})/).map((part) => {
    const inner = part.slice(2, -2);
    if (part === "{{map}}") return make("span", { className: "map-name" });
    if (part.startsWith("{{")) return toned(...(inner.split("|") as [string, string]));
    if (part.startsWith("[[")) return make("data", { value: inner, title: "Computed just now" }, "–");
    if (!part.startsWith("$")) return part;
    const formula = make("span", {});
    katex.render(part.replaceAll("$", ""), formula, { displayMode: part.startsWith("$$") });
    return formula;
  });
}
