/** Ties each form control to the setting of its name, and shows only those that apply. */

import { all, element, setText } from "./dom";
import { formatSetting, isSettingName, parseSetting } from "./settings";
import { showError } from "./status";
import { isVolume, type Store } from "./store";

type Control = HTMLInputElement | HTMLSelectElement;

function isControl(target: unknown): target is Control {
  return target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
}

function take(store: Store, { target, type }: Event): void {
  if (!isControl(target) || !isSettingName(target.name)) return;
  if (type === "input" && target.type !== "range") return;
  const change = parseSetting(target.name, target.value);
  if (!change) showError(`“${target.value}” is no value for ${target.name}.`);
  else if (type === "input") store.drag(change);
  // What is inside a volume shows only when it is cut.
  else
    store.set(change.sample && isVolume(change.sample) && store.settings.cut === 0 ? { ...change, cut: 0.5 } : change);
}

function show(store: Store): void {
  const { settings } = store;
  for (const control of all("[name]", Element).filter(isControl)) {
    if (!isSettingName(control.name)) continue;
    const text = formatSetting(settings, control.name);
    if (control instanceof HTMLInputElement && control.type === "radio") control.checked = control.value === text;
    else if (control.value !== text) control.value = text;
    setText(`output[data-for="${control.name}"]`, text);
  }
  for (const flat of all("[name=onto]:is([value=disc], [value=square])", HTMLInputElement))
    flat.disabled = store.hasSlices();
  for (const role of ["sample", "target"] as const)
    element(`[name=${role}] [value=own]`, HTMLElement).hidden = !store.own[role];
  setText("#source-name", settings.sample === "own" ? (store.own.sample?.name ?? "") : "");

  const facts = [settings.mode, store.isSolid ? "solid" : "flat", `onto-${settings.onto}`];
  for (const part of all("[data-when]", HTMLElement))
    part.hidden = !part.dataset.when?.split(" ").every((fact) => facts.includes(fact));
}

export function connectControls(store: Store): void {
  for (const type of ["input", "change"]) document.addEventListener(type, (event) => take(store, event));
  document.addEventListener("submit", (event) => event.preventDefault());
  store.watch(() => show(store));
}
