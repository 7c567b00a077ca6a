/** A lesson's text beside the page. */

import "katex/dist/katex.min.css";

import katex from "katex";

import type { Scene } from "../../app/runner";
import type { Store } from "../../app/store";
import { all, element, make, setText } from "../../ui/dom";
import type { Stage } from "../stage/stage";
import { measureStage } from "./live";
import { type Lesson, LESSONS } from "./texts";

function typeset(text: string): (Node | string)[] {
  return text.split(/(\$\$.+?\$\$|\$.+?\$|\[\[\w+\]\]|\{\{map\}\})/).map((part) => {
    if (part === "{{map}}") return make("span", { className: "map-name" });
    if (part.startsWith("[["))
      return make("b", { className: "live", title: "Computed just now" }, make("data", { value: part.slice(2, -2) }));
    if (!part.startsWith("$")) return part;
    const formula = make("span", {});
    katex.render(part.replaceAll("$", ""), formula, { displayMode: part.startsWith("$$") });
    return formula;
  });
}

function card(number: number, { title, paragraphs, task, links = {}, question, answer }: Lesson): HTMLElement[] {
  const step = (own: Lesson, index: number): HTMLElement =>
    make(
      "a",
      {
        href: `#lesson=${index + 1}`,
        title: own.title,
        ariaLabel: `Lesson ${index + 1}: ${own.title}`,
        ariaCurrent: index + 1 === number ? "step" : null,
      },
      String(index + 1),
    );
  return [
    make("nav", { className: "steps", ariaLabel: "Lessons" }, ...LESSONS.map(step)),
    make("h2", { tabIndex: -1 }, title),
    ...paragraphs.map((paragraph) => make("p", {}, ...typeset(paragraph))),
    make(
      "p",
      { className: "task" },
      make("b", {}, "Try: "),
      task,
      ...Object.entries(links).map(([name, hash]) => make("a", { href: `#lesson=${number}&${hash}` }, name)),
    ),
    make("details", {}, make("summary", {}, question), make("p", {}, ...typeset(answer))),
  ];
}

/** `solved` is the scene whose numbers go into the text, unless it has failed. */
export async function showLesson(store: Store, stage: Stage, solved: Scene | undefined): Promise<void> {
  const [holder, number] = [element("#lesson", HTMLElement), store.settings.lesson ?? 0];
  const lesson = LESSONS[number - 1];
  if (lesson && holder.dataset.number !== String(number)) {
    const hadFocus = holder.contains(document.activeElement);
    holder.replaceChildren(...card(number, lesson));
    holder.dataset.number = String(number);
    if (hadFocus) element("h2", HTMLElement, holder).focus();
  }
  const live = solved === stage ? await measureStage(store, stage) : (solved?.values?.() ?? {});
  setText("#lesson .map-name", live.map ?? "The solver's map");
  for (const slot of all("data", HTMLDataElement, holder)) slot.textContent = live[slot.value] ?? "–";
}
