/** Ties each form control to the setting of its name, and shows only those that apply. */

import { all, element, onClick, setText, tieToControl } from "../ui/dom";
import { DEFAULTS, formatSetting, isSettingName, limitsOf, parseSetting, PICKER_NAMES, PICKERS } from "./settings";
import { showNotice } from "./status";
import type { Store } from "./store";
import { withSuggestions } from "./suggestions";

type Control = HTMLInputElement | HTMLSelectElement;

function isControl(target: unknown): target is Control {
  return target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
}

/** Checkboxes with a value make a list together, and one without is a flag. */
function textOf(control: Control): string {
  if (!(control instanceof HTMLInputElement) || control.type !== "checkbox") return control.value;
  if (!control.hasAttribute("value")) return String(control.checked);
  return all(`[name=${control.name}]:checked`, HTMLInputElement)
    .map((box) => box.value)
    .join();
}

function take(store: Store, { target, type }: Event): void {
  if (!isControl(target) || !isSettingName(target.name)) return;
  if (type === "input" && target.type !== "range" && !("live" in target.dataset)) return;
  const change = parseSetting(target.name, textOf(target));
  if (!change) showNotice(`“${target.value}” is no value for ${target.name}.${target.title && ` ${target.title}`}`);
  else store[type === "input" ? "drag" : "set"](withSuggestions(change, store.settings, store.isSolid));
}

/** It runs after every change. Call it too after adding controls to the page. */
export function showSettings(store: Store): void {
  const { settings } = store;
  for (const control of all("[name]", Element).filter(isControl)) {
    if (!isSettingName(control.name)) continue;
    const text = formatSetting(settings, control.name);
    // Writing to every control in each frame of a motion would have the page laid out again and again.
    if (store.isDragging && control.dataset.shown === text) continue;
    if (control instanceof HTMLInputElement && control.type === "radio") control.checked = control.value === text;
    else if (control instanceof HTMLInputElement && control.type === "checkbox")
      control.checked = text === "true" || text.split(",").includes(control.value);
    else if (control.dataset.shown !== text || control.type === "range" || control !== document.activeElement)
      control.value =
        control instanceof HTMLInputElement && control.type === "range" && text === "inf" ? control.max : text;
    control.dataset.shown = text;
    setText(`output[data-for="${control.name}"]`, text === "inf" && control.name === "contrast" ? "∞" : text);
  }
  for (const flat of all("[name=onto]:is([value=disc], [value=square])", HTMLInputElement))
    flat.toggleAttribute("disabled", store.hasSlices);
  for (const name of PICKER_NAMES)
    for (const option of all(`[name=${name}] option`, HTMLOptionElement))
      // Safari lists a hidden option all the same.
      for (const attribute of ["hidden", "disabled"])
        option.toggleAttribute(attribute, !store.has(PICKERS[name], option.value));
  const isEndless = settings.contrast === Infinity;
  element("#endless", HTMLElement).ariaPressed = String(isEndless);
  element("#stage", HTMLElement).dataset.ground =
    settings.mode === "mass" && isEndless ? settings.heavy : settings.mode;
  for (const [selector, role] of [
    ["#source-name", "sample"],
    ["#target-name", "target"],
  ] as const)
    setText(selector, settings[role] === "own" ? (store.own[role]?.name ?? "") : "");
  setText("#heavy-parts", `${settings.heavy === "light" ? "Bright" : "Dark"} parts get more`);

  const hasFiles = (["sample", "target"] as const).some(
    (role) => settings[role] === "own" || Object.values(store.readingOf(role)).flat().length > 0,
  );
  const named = (["onto", "rival", "given", "show"] as const).map((name) => `${name}-${settings[name]}`);
  const facts = [
    settings.mode,
    store.scene,
    store.isSolid ? "solid" : "flat",
    settings.lesson ? "lesson" : "",
    settings.mode === "free" ? "" : "weighed",
    settings.mode === "shape" ||
    settings.sample === "word" ||
    (settings.target === "word" && settings.onto === "picture")
      ? "shapes"
      : "",
    isEndless || settings["empty-below"] > 0 ? "emptied" : "",
    hasFiles ? "files" : "",
    settings.points ? "many" : "few",
    ...named,
  ];
  for (const part of all("[data-when]", HTMLElement))
    part.toggleAttribute("hidden", !part.dataset.when?.split(" ").every((fact) => facts.includes(fact)));
}

/** The other pickers offer those of the source's examples that their settings take. */
function fillPickers(): void {
  const examples = element("[name=sample]", HTMLSelectElement);
  for (const name of PICKER_NAMES.filter((name) => name !== "sample")) {
    const picker = element(`[name=${name}]`, HTMLSelectElement);
    picker.append(...[...examples.children].map((child) => child.cloneNode(true)));
    for (const option of [...picker.options]) if (!parseSetting(name, option.value)) option.remove();
  }
}

export function connectControls(store: Store): void {
  fillPickers();
  all("label:has(output)", HTMLLabelElement).forEach(tieToControl);
  // A control that names no limits of its own takes its setting's.
  for (const control of all("input[name]:not([min]):not([type=text])", HTMLInputElement)) {
    const limits = isSettingName(control.name) ? limitsOf(control.name) : undefined;
    if (limits) [control.min, control.max] = [String(limits[0]), String(limits[1])];
  }
  for (const type of ["input", "change"]) document.addEventListener(type, (event) => take(store, event));
  document.addEventListener("submit", (event) => event.preventDefault());
  onClick("#endless", () =>
    store.set(
      store.settings.contrast === Infinity ? { contrast: DEFAULTS.contrast, "empty-below": 0 } : { contrast: Infinity },
    ),
  );
  store.watch(() => showSettings(store));
}
