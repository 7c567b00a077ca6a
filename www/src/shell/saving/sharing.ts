/** Handing on: by the system's share sheet where there is one, and otherwise as a copied link. */

import { element, onClick, setText } from "../../ui/dom";
import { linkOf } from "../../work/links";
import type { Desk } from "../desk";
import { fileOf, type Saver } from "./files";

/** How long the news of a copied link stays, if there is no more to say. */
const NEWS_MS = 5000;

let newsTimer: ReturnType<typeof setTimeout> | undefined;

function linkFor(desk: Desk): { link: string; lacks: string[] } {
  const { hash, lacks } = linkOf(desk.work, desk.places);
  return { link: new URL(hash, location.href).href, lacks };
}

function tell(news: string, offersFile = false): void {
  clearTimeout(newsTimer);
  setText("#copied", news);
  element("#file-offer", HTMLElement).toggleAttribute("hidden", !offersFile);
}

async function copyLink(desk: Desk): Promise<void> {
  const { link, lacks } = linkFor(desk);
  const caveat = lacks.length > 0 ? ` It does not hold ${lacks.join(", or ")}. A file holds all of your work.` : "";
  try {
    await navigator.clipboard.writeText(link);
    tell(`The link is copied.${caveat}`, lacks.length > 0);
    if (!caveat) newsTimer = setTimeout(() => tell(""), NEWS_MS);
  } catch {
    tell(`Copy this link: ${link}${caveat}`, lacks.length > 0);
  }
}

/** The picture, and the link if that opens the same. */
async function offered(saver: Saver): Promise<ShareData | undefined> {
  const { link, lacks } = linkFor(saver.desk);
  const picture = await fileOf(saver, "png").catch(() => undefined);
  const files = picture && [new File([picture[0]], picture[1], { type: picture[0].type })];
  const takesFiles = files !== undefined && "canShare" in navigator && navigator.canShare({ files });
  if (!takesFiles && lacks.length > 0) return undefined;
  return { title: document.title, ...(takesFiles && { files }), ...(lacks.length === 0 && { url: link }) };
}

/** Whether the user has seen the sheet, even if only to close it. */
function showSheet(data: ShareData): Promise<boolean> {
  return navigator.share(data).then(
    () => true,
    (error: unknown) => error instanceof DOMException && error.name === "AbortError",
  );
}

async function share(saver: Saver): Promise<void> {
  const data = "share" in navigator ? await offered(saver) : undefined;
  if (!(data && (await showSheet(data)))) await copyLink(saver.desk);
}

export function connectSharing(saver: Saver): void {
  onClick("#copy-link", () => copyLink(saver.desk));
  onClick("#share", () => share(saver));
  saver.desk.watch(() => tell(""));
}
