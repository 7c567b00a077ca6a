/** The one element that the page is known to have under this selector. */
export function element<T extends Element>(selector: string, kind: new () => T, root: ParentNode = document): T {
  const found = root.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function all<T extends Element>(selector: string, kind: new () => T, root: ParentNode = document): T[] {
  return [...root.querySelectorAll(selector)].filter((found): found is T => found instanceof kind);
}

export function onClick(selector: string, action: (button: HTMLElement) => unknown): void {
  for (const button of all(selector, HTMLElement)) button.addEventListener("click", () => void action(button));
}

/** The same, also for buttons that are made later. */
export function onAnyClick(selector: string, action: (button: HTMLElement) => unknown): void {
  document.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest<HTMLElement>(selector);
    if (button) void action(button);
  });
}

export function setText(selector: string, text: string): void {
  for (const found of all(selector, HTMLElement)) if (found.textContent !== text) found.textContent = text;
}

/** A new element. Strings become text, never markup. */
export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function putPixels(canvas: HTMLCanvasElement, pixels: ImageData): void {
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) {
    canvas.width = pixels.width;
    canvas.height = pixels.height;
  }
  contextOf(canvas).putImageData(pixels, 0, 0);
}

export function makeSvg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function setList(selector: string, items: string[]): void {
  const list = element(selector, HTMLElement);
  if (list.textContent !== items.join("")) list.replaceChildren(...items.map((item) => make("li", {}, item)));
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("There is not enough memory to draw.");
  return context;
}

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  // A sandboxed frame may drop the download, and nothing tells.
  if (window !== top)
    setList("#frame-notes", [
      `If no file was saved, the page around this one blocks downloads. Open this in a tab of its own: ${location.href}`,
    ]);
}

/** A click beside it closes it, as Escape does. */
export function openModal(dialog: HTMLDialogElement): void {
  dialog.onpointerdown = ({ target, clientX, clientY }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom)) dialog.close();
  };
  for (const button of all("[data-closes]", HTMLElement, dialog)) button.onclick = () => dialog.close();
  dialog.showModal();
  dialog.dispatchEvent(new Event("opened"));
}
