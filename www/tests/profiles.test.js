/** Colour profiles on the page. tests/reader/profiles.rs has the same cases. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { PNG } from "pngjs";

import { ready, savedBy, useBrowser } from "./browser.js";
import { give } from "./pictures.js";

const tools = useBrowser();
const read = (name) => readFileSync(new URL(`../../tests/readings/profiles/${name}`, import.meta.url));
const UNMOVED = "#view=recolour&time=0";

/** The notes, and the most levels by which the saved picture differs from a plain one. */
async function compare(page, name, plain) {
  await give(page, "drop", [{ name, buffer: read(name) }]);
  await ready(page);
  const { data } = PNG.sync.read(await savedBy(page, "#save-png"));
  const expected = PNG.sync.read(read(plain)).data;
  const difference = Math.max(...expected.map((level, index) => Math.abs(level - data[index])));
  return { difference, notes: await page.textContent("#figure-notes") };
}

test("a picture looks as its profile says, with the command line's notes", async (t) => {
  const page = await tools.visit(t, UNMOVED);
  for (const { file, plain, within, note } of JSON.parse(read("cases.json"))) {
    const { difference, notes } = await compare(page, file, plain);
    assert.ok(difference <= within, `${file}: ${difference}`);
    assert.ok(note ? notes.includes(note) : notes === "", `${file}: ${notes}`);
    assert.equal(notes.includes("only eight"), file.includes("16"), file);
    assert.doesNotMatch(notes, /browser/, file);
  }
});

test("without the decoders the browser applies a photo's profile, and a note says so", async (t) => {
  const page = await tools.newPage(t);
  await page
    .context()
    .route(/decoders\/brenier_bg\.wasm/, (route) => route.fulfill({ contentType: "application/wasm" }));
  await page.goto(tools.host.url + UNMOVED);
  await ready(page);
  const { difference, notes } = await compare(page, "p3.jpg", "plain.png");
  assert.ok(difference <= 8, String(difference));
  assert.match(notes, /browser applied/);
});
