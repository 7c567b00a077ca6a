/** The list of all lessons. */

import { LESSON_NAMES, type LessonName } from "../../app/lessons";
import { make } from "../../ui/dom";
import { LESSONS, PARTS } from "./texts/index";

const WORDS = new Intl.ListFormat("en-GB");

function entry(name: LessonName): HTMLElement {
  const { title, summary, assumes } = LESSONS[name];
  const needs = [...assumes.lessons.map((own) => `“${LESSONS[own].title}”`), assumes.mathematics ?? []].flat();
  return make(
    "li",
    { value: LESSON_NAMES.indexOf(name) + 1 },
    make("a", { href: `#lesson=${name}` }, title),
    make("p", {}, summary),
    make("p", { className: "hint" }, `Assumes ${WORDS.format(needs) || "nothing"}.`),
  );
}

export function contents(): HTMLElement[] {
  return Object.entries(PARTS).map(([title, lessons]) =>
    make(
      "div",
      {},
      make("h2", {}, title),
      make("ol", {}, ...LESSON_NAMES.filter((name) => name in lessons).map(entry)),
    ),
  );
}

export function introduction(): HTMLElement[] {
  return [
    make("h2", { tabIndex: -1 }, "A course in optimal transport"),
    make(
      "p",
      {},
      "What is the cheapest way to move one heap into the shape of another? These lessons go from four points to the Monge–Ampère equation. Calculus is all that you need.",
    ),
    make(
      "p",
      {},
      "Every figure is solved as you play with it, many on a picture of your own. The page's address keeps what you have set.",
    ),
    make("p", { className: "task" }, make("a", { href: "#lesson=points" }, "Start with the first lesson")),
  ];
}
