/** Taking things away: a button's `data-save` names the kind of file, and Copy link says what a link lacks. */

import type { FileStore } from "../pictures/file-store";
import { download, element, onClick, setText } from "../ui/dom";
import { linkOf } from "../work/links";
import type { Desk } from "./desk";
import type { Saved } from "./place";
import type { Runner } from "./runner";
import { showNotice } from "./status";
import type { Views } from "./views";

export interface Saver {
  desk: Desk;
  files: FileStore;
  runner: Runner;
  views: Views;
}

/** The work is saved as it is. A result is waited for, and one of an earlier problem is never given. */
export async function fileOf({ desk, files, runner, views }: Saver, kind: string): Promise<Saved> {
  if (kind === "work") {
    // Files that are still being opened are part of it.
    await runner.tasksDone();
    return [await (await import("../work/archive")).packed(desk.usersWork, files), "my-work.brenier"];
  }
  if (!(await runner.settled())) throw new Error("There is no result to save, because this problem is not solved.");
  const { name, title } = desk.setup.place;
  const own = views.current?.save?.(kind);
  if (own) return own;
  if (kind !== "png") throw new Error(`“${title}” has nothing to save as “${kind}”.`);
  const panes = element("#pictures > section:not([hidden])", HTMLElement);
  return [await (await import("../ui/snapshot")).snapshot(panes), `brenier-${name}.png`];
}

async function copyLink(desk: Desk): Promise<void> {
  const { hash, lacks } = linkOf(desk.work, desk.places);
  const link = new URL(hash, location.href).href;
  let news = "The link is copied.";
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    news = `Copy this link: ${link}`;
  }
  const caveat = ` It does not hold ${lacks.join(", or ")}. A file holds all of your work.`;
  setText("#copied", lacks.length > 0 ? news + caveat : news);
  element("#file-offer", HTMLElement).hidden = lacks.length === 0;
  element("#copied", HTMLElement).parentElement?.scrollIntoView({ block: "nearest" });
}

async function saveFrom(saver: Saver, button: HTMLElement): Promise<void> {
  button.ariaBusy = "true";
  try {
    download(...(await fileOf(saver, button.dataset.save ?? "")));
  } catch (error) {
    showNotice(error);
  }
  button.ariaBusy = "false";
}

export function connectSaving(saver: Saver): void {
  document.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest<HTMLElement>("[data-save]");
    if (button) void saveFrom(saver, button);
  });
  onClick("#copy-link", () => copyLink(saver.desk));
  saver.desk.watch(() => {
    setText("#copied", "");
    element("#file-offer", HTMLElement).toggleAttribute("hidden", true);
  });
}
