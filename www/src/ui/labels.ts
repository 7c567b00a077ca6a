import { element } from "./dom";

let tiedLabels = 0;

/** A label belongs to the first thing in it that can have one. Where that is an output, its control would have no name. */
export function tieToControl(label: HTMLLabelElement): void {
  const control = element("input, select", HTMLElement, label);
  label.htmlFor = control.id ||= `labelled-${(tiedLabels += 1)}`;
}

/** What a control is called on screen: its label up to any colon, or the legend of its choices. */
export function wordsOf(control: HTMLElement): string {
  const isChoice = control.matches("[type=radio]");
  const label = isChoice ? control.closest("fieldset")?.querySelector("legend") : control.closest("label");
  const copy = label?.cloneNode(true) as HTMLElement | undefined;
  for (const value of copy?.querySelectorAll("select, output") ?? []) value.remove();
  return copy?.textContent.split(":")[0]?.trim() ?? "";
}
