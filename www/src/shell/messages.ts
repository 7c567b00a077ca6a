/** Keeps the messages, which lie over the controls, from hiding the one that is in use. */

import { element } from "../ui/dom";

export function connectMessages(): void {
  const messages = element("#messages", HTMLElement);
  let changed: Element | undefined;
  document.addEventListener("change", ({ target }) => {
    changed = target instanceof Element ? (target.closest("label") ?? target) : undefined;
  });
  for (const type of ["pointerdown", "hashchange"]) addEventListener(type, () => (changed = undefined));
  // The styles keep so much room free when they scroll to a control.
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--messages", `${messages.offsetHeight}px`);
    if (messages.offsetHeight > 0) changed?.scrollIntoView({ block: "nearest" });
  }).observe(messages);
}
