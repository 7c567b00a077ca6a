/** Puts the markup in the folders of places and lessons into the page, so that it is on screen before any script. */

import { existsSync, readdirSync, readFileSync } from "node:fs";

/** A comment that names a group of folders, a star and a file. */
const MARKER = /<!-- (places|lessons)\/\*\/([\w-]+\.html) -->/g;
/** A script that looks for a control by its name finds the main job's. */
const FIRST = "play";

function markupOf(group, file) {
  const folders = readdirSync(`src/${group}`).sort((a, b) => (b === FIRST) - (a === FIRST) || a.localeCompare(b, "en"));
  const paths = folders.map((folder) => `src/${group}/${folder}/${file}`);
  return paths
    .filter((path) => existsSync(path))
    .map((path) => readFileSync(path, "utf8"))
    .join("");
}

export function markup() {
  return {
    name: "markup",
    transformIndexHtml: { order: "pre", handler: (html) => html.replace(MARKER, (_, ...names) => markupOf(...names)) },
  };
}
