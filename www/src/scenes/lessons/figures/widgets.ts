/** The panes and controls that figures are made of. A control with a setting's name is bound like any other. */

import { saveFrom } from "../../../app/saving";
import type { SettingName, Settings } from "../../../app/settings";
import type { Store } from "../../../app/store";
import { all, element, make, makeSvg, tieToControl } from "../../../ui/dom";
import { makeTurnable } from "../../stage/controls/turning";
import type { Tools } from "./figure";

type ListName = { [K in SettingName]: Settings[K] extends number[] ? K : never }[SettingName];

export function frame(...layers: Element[]): HTMLElement {
  return make("div", { className: "frame" }, ...layers);
}

export function turnableFrame(store: Store, name: string, content: Element): HTMLElement {
  const made = Object.assign(frame(content), { tabIndex: 0, role: "group", ariaLabel: `${name}. Arrow keys turn it.` });
  makeTurnable(store, made, () => true);
  return made;
}

export function pane(title: string, content: HTMLElement, className = ""): HTMLElement {
  return make("figure", { className }, make("figcaption", {}, title), content);
}

/** It spans `reach` to each side of its middle, with y down. */
export function sheet(label: string, reach: number): SVGElement {
  return makeSvg("svg", { viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`, role: "img", "aria-label": label });
}

export function picture(label: string): HTMLCanvasElement {
  return make("canvas", { role: "img", ariaLabel: label });
}

/** Shown only while the link sets `points`, or only while it does not. */
export function when(fact: "many" | "few", part: HTMLElement): HTMLElement {
  part.dataset.when = fact;
  return part;
}

export function row(...parts: HTMLElement[]): HTMLElement {
  return make("div", { className: "row" }, ...parts);
}

export function button(words: string, action: () => unknown, className = ""): HTMLButtonElement {
  return make("button", { type: "button", className, onclick: () => void action() }, words);
}

export function check(words: string, name: SettingName): HTMLElement {
  return make("label", { className: "check" }, make("input", { type: "checkbox", name }), words);
}

export function choice(legend: string, name: SettingName, options: Record<string, string>): HTMLElement {
  const option = ([value, words]: [string, string]): HTMLElement =>
    make("label", {}, make("input", { type: "radio", name, value }), words);
  return make("fieldset", { className: "choice" }, make("legend", {}, legend), ...Object.entries(options).map(option));
}

function range(label: Node | string, [min, max, step]: number[]): [HTMLElement, HTMLInputElement, HTMLOutputElement] {
  const input = make("input", { type: "range", min: String(min), max: String(max), step: String(step) });
  // The slider itself announces its value.
  const output = make("output", { ariaHidden: "true" });
  const field = make("label", { className: "field grow" }, make("span", {}, label, ": ", output), input);
  tieToControl(field);
  return [field, input, output];
}

/** `limits` are the least, the most and the step. */
export function slider(words: string, name: SettingName, limits: number[]): HTMLElement {
  const [field, input, output] = range(words, limits);
  [input.name, output.dataset.for] = [name, name];
  return field;
}

/** One for each number of a list. */
export function listSliders(
  store: Store,
  name: ListName,
  tone: string,
  labels: string[],
  limits: number[],
): HTMLElement {
  const fields = labels.map((words, index) => {
    const [field, input, output] = range(make("b", { className: tone }, words), limits);
    const change = (): Partial<Settings> => ({ [name]: store.settings[name].with(index, input.valueAsNumber) });
    input.addEventListener("input", () => store.drag(change()));
    input.addEventListener("change", () => store.set(change()));
    store.watch(() => (input.value = output.value = String(Number(store.settings[name][index]?.toFixed(2)))));
    return field;
  });
  return make("div", { className: "thirds" }, ...fields);
}

/** Offers those of the page's examples that suit. */
export function picker(words: string, name: SettingName, suits: (example: string) => boolean): HTMLElement {
  const examples = all("#controls [name=sample] option", HTMLOptionElement).filter(({ value }) => suits(value));
  const select = make("select", { name }, ...examples.map((option) => option.cloneNode(true)));
  return make("label", { className: "field grow" }, words, select);
}

/** Goes through one of the stage's file inputs. */
export function opener(words: string, input: "#picture" | "#target-picture"): HTMLElement {
  return button(words, () => element(input, HTMLInputElement).click());
}

export function saver(
  { settled }: Tools,
  words: string,
  name: string,
  isSolved: () => boolean,
  content: () => Promise<Blob>,
): HTMLElement {
  const made = button(words, () =>
    saveFrom(made, async () => {
      await settled();
      // The worker may still hold the result of other settings.
      if (!isSolved()) throw new Error("There is no result to save.");
      return [await content(), name];
    }),
  );
  return made;
}
