/** A lesson's text, before and after its controls. */

import "./lessons.css";
import "./slides.css";

import { slider } from "../../figures/widgets";
import { showSettings } from "../../shell/controls";
import type { Desk } from "../../shell/desk";
import { placeOf, type View } from "../../shell/place";
import { all, element, make, setText } from "../../ui/dom";
import type { Rules } from "../../work/setup";
import { setupOf } from "../../work/work";
import { contents, introduction } from "./contents";
import { type Course, type Listed, lessonsOf } from "./lesson";
import type { Exercise, Text } from "./text";
import { typeset } from "./typeset";

/** What comes before the lesson's controls, and after them. */
type Parts = [lead: HTMLElement[], rest: HTMLElement[]];

/** What the card holds. It is built again only when its name changes. */
interface Page {
  name: string;
  text?: Text;
  parts: () => Parts;
}

const BLANK: Page = { name: "", parts: () => [[], []] };

function paragraph(className: string, text: string): HTMLElement {
  return make("p", { className }, ...typeset(text));
}

/** On a slide it has room only for its signs. */
function steps(lessons: Listed[], lesson: Listed, isSlide: boolean): HTMLElement {
  const index = lessons.indexOf(lesson);
  const step = (offset: number, rel: string, words: string): HTMLElement => {
    const other = lessons[index + offset];
    if (!other) return make("span", {});
    const sign = isSlide && { textContent: offset < 0 ? "‹" : "›", ariaLabel: words };
    return make("a", { href: `#lesson=${other.name}`, rel, title: other.title, textContent: words, ...sign });
  };
  return make(
    "nav",
    { className: "steps", ariaLabel: "Lessons" },
    step(-1, "prev", "‹ Back"),
    make("a", { href: "#lesson=contents" }, `${isSlide ? "" : "Contents · "}${index + 1} of ${lessons.length}`),
    step(1, "next", "Next ›"),
  );
}

function disclosure(summary: string, ...parts: HTMLElement[]): HTMLElement {
  return make("details", {}, make("summary", {}, summary), ...parts);
}

/** On a slide, the idea and the question are the teacher's to say. They unfold over the figure. */
function partsOf(lessons: Listed[], lesson: Listed, text: Text, exercise: Exercise, isSlide: boolean): Parts {
  const { name, title } = lesson;
  const link = ([words, hash]: [string, string]): HTMLElement => make("a", { href: `#lesson=${name}&${hash}` }, words);
  const tries = make("span", { className: "tries" }, ...Object.entries(exercise.links ?? {}).map(link));
  const task = [
    make("p", { className: "task" }, make("b", {}, "Try: "), ...typeset(exercise.task), tries),
    ...(text.slider ? [slider(...text.slider)] : []),
  ];
  const heading = make("h2", { tabIndex: -1 }, title);
  const navigation = steps(lessons, lesson, isSlide);
  const idea = paragraph("idea", text.idea);
  const numbers = paragraph("reading", exercise.reading);
  numbers.toggleAttribute("data-result", true);
  const question = disclosure(text.question, paragraph("answer", text.answer));
  const formula = paragraph("formula", text.formula);
  // A lesson stays as it was left, so this is the way back to its prepared state.
  const reset = make("a", { href: `#lesson=${name}`, className: "reset" }, isSlide ? "Reset" : "Reset this lesson");
  reset.toggleAttribute("data-afresh", true);
  if (!isSlide)
    return [
      [navigation, heading, idea, ...task],
      [numbers, question, formula, reset],
    ];
  const asides = [disclosure("Idea", idea), disclosure("Question", question)];
  for (const aside of asides) aside.setAttribute("name", "aside");
  return [
    [make("div", { className: "slide-head" }, heading, ...asides, reset, navigation), ...task],
    [numbers, formula],
  ];
}

export class Card {
  readonly #course: Course;
  readonly #desk: Desk;
  readonly #holder = element("#lesson", HTMLElement);
  #shown = BLANK;

  constructor(course: Course, desk: Desk) {
    this.#course = course;
    this.#desk = desk;
  }

  async showText(): Promise<void> {
    const { place } = this.#desk.setup;
    const page = await this.#pageOf(place);
    if (this.#desk.setup.place === place && this.#shown.name !== page.name) this.#show(page);
  }

  /** `solved` is the view whose numbers go into the text, unless it has failed. */
  async showNumbers(solved: View | undefined): Promise<void> {
    const { setup } = this.#desk;
    await this.showText();
    if (this.#desk.setup.place !== setup.place) return;
    const live = (solved && ((await this.#shown.text?.measure?.(solved, setup)) ?? solved.live)) ?? {};
    setText("#lesson .map-name", live.map ?? "The solver's map");
    for (const slot of all("#lesson data", HTMLDataElement)) slot.textContent = live[slot.value] ?? "–";
  }

  async #pageOf(place: Rules): Promise<Page> {
    // Elsewhere the card is emptied, because its sliders share their names with those of other places.
    if (place.key !== "lesson") return BLANK;
    const lessons = lessonsOf(this.#course);
    const lesson = lessons.find((own) => own === place);
    if (!lesson) {
      const list = element("#contents", HTMLElement);
      if (!list.hasChildNodes()) list.replaceChildren(...(await contents(this.#course)));
      return { name: "contents", parts: () => [introduction(lessons), []] };
    }
    const { TEXT: text } = await lesson.text();
    const { sequel } = text;
    const setup = setupOf(this.#desk.work, place);
    const exercise = sequel && setup && placeOf(place).facts?.(setup).includes(sequel.when) ? sequel : text;
    const isSlide = this.#desk.work.form.present;
    return {
      name: JSON.stringify([lesson.name, exercise === sequel, isSlide]),
      text,
      parts: () => partsOf(lessons, lesson, text, exercise, isSlide),
    };
  }

  #show(next: Page): void {
    // The contents are hidden by now, so a link there has lost the focus.
    const hadFocus = this.#holder.contains(document.activeElement) || this.#shown.name === "contents";
    const [before, after] = next.parts();
    this.#shown = next;
    element("#lesson-lead", HTMLElement).replaceChildren(...before);
    element("#lesson-rest", HTMLElement).replaceChildren(...after);
    this.#holder.classList.toggle("names-panes", next.text?.namesPanes === true);
    showSettings(this.#desk.work, this.#desk.places);
    if (hadFocus) this.#holder.querySelector("h2")?.focus({ preventScroll: true });
    for (const scrolled of [element("#rail", HTMLElement), document.documentElement]) scrolled.scrollTop = 0;
  }
}
