/** What surrounds the scenes: navigation, links, panels, and the embedded and projected forms. */

import { isPrivate } from "../pictures/names";
import { all, element, onClick, setList, setText } from "../ui/dom";
import { toHash } from "./links";
import { DEFAULTS, formatSetting, isSettingName } from "./settings";
import type { Store } from "./store";

async function copyLink({ settings }: Store): Promise<void> {
  const link = new URL(toHash(settings), location.href).href;
  const caveat = [settings.sample, settings.target].some(isPrivate) ? " It does not hold your picture." : "";
  try {
    await navigator.clipboard.writeText(link);
    setText("#copied", `The link is copied.${caveat}`);
  } catch {
    setText("#copied", `Copy this link: ${link}${caveat}`);
  }
}

export function connectShell(store: Store): void {
  element("#no-scripts", HTMLElement).remove();
  setText("#status", "Loading the solver…");
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']:not([target])") : null;
    if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    store.follow(link.hash);
  });
  onClick("#copy-link", () => copyLink(store));
  onClick("#present", () => {
    store.set({ present: !store.settings.present });
    // Where full screen is refused, the large type still applies.
    if (store.settings.present && document.fullscreenEnabled)
      document.documentElement.requestFullscreen().catch(() => undefined);
    else if (document.fullscreenElement) void document.exitFullscreen();
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement ?? store.set({ present: false }));

  const wasInUse = new Map<HTMLElement, boolean>();
  store.watch(() => {
    const { settings } = store;
    document.documentElement.classList.toggle("present", settings.present);
    document.documentElement.classList.toggle("embed", settings.embed);
    element("#present", HTMLElement).ariaPressed = String(settings.present);
    element("#whole-page", HTMLAnchorElement).href = toHash({ ...settings, embed: false });
    const place = settings.view !== "play" ? settings.view : settings.lesson ? "lessons" : "play";
    for (const link of all("header nav a", HTMLElement))
      link.ariaCurrent = link.dataset.place === place ? "page" : null;
    setList("#link-notes", store.linkNotes);
    setText("#copied", "");
    setList("#frame-notes", []);
    // A panel opens when one of its settings comes into use, and is otherwise left to the user.
    for (const panel of all("details[data-for]", HTMLDetailsElement)) {
      const isInUse = (panel.dataset.for ?? "")
        .split(" ")
        .filter(isSettingName)
        .some((name) => formatSetting(settings, name) !== formatSetting(DEFAULTS, name));
      if (isInUse && !wasInUse.get(panel)) panel.open = true;
      wasInUse.set(panel, isInUse);
    }
  });
}
