/** A lesson's text, before and after its controls. */

import "../../styles/lessons.css";

import { showSettings } from "../../app/controls";
import { LESSON_NAMES, type LessonName } from "../../app/lessons";
import type { Scene } from "../../app/runner";
import type { Store } from "../../app/store";
import { all, element, make, setText } from "../../ui/dom";
import type { Stage } from "../stage/stage";
import { contents, introduction } from "./contents";
import { slider } from "./figures/widgets";
import { measureStage } from "./live";
import { LESSONS } from "./texts/index";
import { typeset } from "./typeset";

function paragraph(className: string, text: string): HTMLElement {
  return make("p", { className }, ...typeset(text));
}

function steps(name: LessonName): HTMLElement {
  const place = LESSON_NAMES.indexOf(name);
  const step = (offset: number, rel: string, words: string): HTMLElement => {
    const other = LESSON_NAMES[place + offset];
    return other ? make("a", { href: `#lesson=${other}`, rel, title: LESSONS[other].title }, words) : make("span", {});
  };
  return make(
    "nav",
    { className: "steps", ariaLabel: "Lessons" },
    step(-1, "prev", "‹ Back"),
    make("a", { href: "#lesson=contents" }, `Contents · ${place + 1} of ${LESSON_NAMES.length}`),
    step(1, "next", "Next ›"),
  );
}

function card(name: LessonName, hasPoints: boolean): [HTMLElement[], HTMLElement[]] {
  const lesson = LESSONS[name];
  const { task, links = {}, reading } = (hasPoints ? lesson.withPoints : undefined) ?? lesson;
  const link = ([words, hash]: [string, string]): HTMLElement =>
    make("a", { href: `#lesson=${name}${hash && `&${hash}`}` }, words);
  const tries = make("span", { className: "tries" }, ...Object.entries(links).map(link));
  return [
    [
      steps(name),
      make("h2", { tabIndex: -1 }, lesson.title),
      paragraph("idea", lesson.idea),
      make("p", { className: "task" }, make("b", {}, "Try: "), ...typeset(task), tries),
      ...(lesson.slider ? [slider(...lesson.slider)] : []),
    ],
    [
      paragraph("reading", reading),
      make("details", {}, make("summary", {}, lesson.question), paragraph("answer", lesson.answer)),
      paragraph("formula", lesson.formula),
    ],
  ];
}

/** It does not wait for the solver. */
export function showText(store: Store): void {
  const { lesson, points } = store.settings;
  const [holder, list] = [element("#lesson", HTMLElement), element("#contents", HTMLElement)];
  const shown = `${lesson ?? ""} ${String(points !== null)}`;
  if (!lesson || holder.dataset.shown === shown) return;
  // The contents are hidden by now, so a link there has lost the focus.
  const hadFocus = holder.contains(document.activeElement) || holder.dataset.shown?.startsWith("contents");
  const [lead, rest] = lesson === "contents" ? [introduction(), []] : card(lesson, points !== null);
  if (lesson === "contents") list.replaceChildren(...contents());
  element("#lesson-lead", HTMLElement).replaceChildren(...lead);
  element("#lesson-rest", HTMLElement).replaceChildren(...rest);
  holder.dataset.shown = shown;
  holder.classList.toggle("names-panes", lesson !== "contents" && LESSONS[lesson].namesPanes === true);
  showSettings(store);
  if (hadFocus) element("h2", HTMLElement, holder).focus({ preventScroll: true });
  for (const scrolled of [element("#rail", HTMLElement), document.documentElement]) scrolled.scrollTop = 0;
}

/** `solved` is the scene whose numbers go into the text, unless it has failed. */
export async function showNumbers(store: Store, stage: Stage, solved: Scene | undefined): Promise<void> {
  showText(store);
  const live = solved === stage ? await measureStage(store, stage) : (solved?.values?.() ?? {});
  setText("#lesson .map-name", live.map ?? "The solver's map");
  for (const slot of all("#lesson data", HTMLDataElement)) slot.textContent = live[slot.value] ?? "–";
}
