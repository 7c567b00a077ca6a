/** Ties each form control to the setting of its name, and shows only those that apply. */

import { all, element, setText } from "../ui/dom";
import { isVolume } from "./reconcile";
import { formatSetting, isSettingName, limitsOf, parseSetting, type Settings } from "./settings";
import { showNotice } from "./status";
import type { Store } from "./store";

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
  if (type === "input" && target.type !== "range") return;
  const change = parseSetting(target.name, textOf(target));
  if (!change) showNotice(`“${target.value}” is no value for ${target.name}.`);
  else if (type === "input") store.drag(change);
  else store.set(hasInside(change) && store.settings.cut === 0 ? { ...change, cut: 0.5 } : change);

  /** Whether it shows only when the body is cut open. */
  function hasInside({ sample, show }: Partial<Settings>): boolean {
    return isVolume(sample ?? "") || (show === "potential" && store.isSolid);
  }
}

function show(store: Store): void {
  const { settings } = store;
  for (const control of all("[name]", Element).filter(isControl)) {
    if (!isSettingName(control.name)) continue;
    const text = formatSetting(settings, control.name);
    if (control instanceof HTMLInputElement && control.type === "radio") control.checked = control.value === text;
    else if (control instanceof HTMLInputElement && control.type === "checkbox")
      control.checked = text === "true" || text.split(",").includes(control.value);
    else if (control.dataset.shown !== text || control.type === "range" || control !== document.activeElement)
      control.value = text;
    control.dataset.shown = text;
    setText(`output[data-for="${control.name}"]`, text);
  }
  for (const flat of all("[name=onto]:is([value=disc], [value=square])", HTMLInputElement))
    flat.disabled = store.hasSlices;
  for (const role of ["sample", "target"] as const)
    element(`[name=${role}] [value=own]`, HTMLElement).hidden = !store.own[role];
  setText("#source-name", settings.sample === "own" ? (store.own.sample?.name ?? "") : "");

  const named = (["onto", "rival", "given"] as const).map((name) => `${name}-${settings[name]}`);
  const facts = [
    settings.mode,
    store.scene,
    store.isSolid ? "solid" : "flat",
    settings.lesson ? "lesson" : "",
    ...named,
  ];
  for (const part of all("[data-when]", HTMLElement))
    part.hidden = !part.dataset.when?.split(" ").every((fact) => facts.includes(fact));
}

export function connectControls(store: Store): void {
  // A control that names no limits of its own takes its setting's.
  for (const control of all("input[name]:not([min]):not([type=text])", HTMLInputElement)) {
    const limits = isSettingName(control.name) ? limitsOf(control.name) : undefined;
    if (limits) [control.min, control.max] = [String(limits[0]), String(limits[1])];
  }
  for (const type of ["input", "change"]) document.addEventListener(type, (event) => take(store, event));
  document.addEventListener("submit", (event) => event.preventDefault());
  store.watch(() => show(store));
}
