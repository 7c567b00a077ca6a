/** Undo, Back, reloads and storage, which need a real browser. The rules behind them are in unit/. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { follow, ready, savedWork, settled, until, useBrowser } from "./browser.js";
import { assertQuarters, canvasPixels, drag, give, meanDifference, png, quarters, smallPixels } from "./pictures.js";

const tools = useBrowser();
const SMALL = { viewport: { width: 900, height: 480 } };
const HOUR_MS = 3600e3;
const stripes = png("stripes.png", 64, 48, (x) => [0, 90, Math.sin(9 * x) > 0 ? 250 : 60]);

/** Moves through the browser's history, where entries may share their address. */
async function traverse(page, steps) {
  await page.evaluate((steps) => {
    history.go(steps);
    return new Promise((resolve) => addEventListener("popstate", () => resolve(), { once: true }));
  }, steps);
}

async function drop(page, file) {
  await give(page, "drop", [file]);
  return ready(page);
}

/** The number of the user's files in the browser's database. */
function storedFiles(page) {
  return page.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open("brenier"));
    return result(database.transaction("files").objectStore("files").count()).finally(() => database.close());
  });
}

test("keys, buttons and Back each take back a stroke, a cleared drawing and an opened file, also after a reload", async (t) => {
  const page = await tools.open(t, "#mode=mass&tool=paint&cells=32", SMALL);
  const source = () => ready(page).then(() => smallPixels(page, "#source"));
  assert.ok((await page.isDisabled("#undo")) && (await page.isDisabled("#redo")));
  const states = [await source()];
  for (const action of [
    () => drag(page, "#source", [-0.5, 0], [0.5, 0.2]),
    () => drop(page, quarters),
    () => drop(page, stripes),
    () => follow(page, "mode=shape&sample=ring&tool=draw&cells=32"),
    () => drag(page, "#source", [-0.5, 0], [0.5, 0]),
    () => page.click("[data-clear=sample]"),
  ]) {
    await action();
    states.push(await source());
    assert.ok(meanDifference(states.at(-2), states.at(-1)) > 0.5);
  }
  const assertShows = async (index, how) =>
    assert.ok(meanDifference(states[index], await source()) < 0.1, `${how}: ${index}`);
  for (const [how, back, forth] of [
    ["Back", () => traverse(page, -1), () => traverse(page, 1)],
    ["keys", () => page.keyboard.press("Control+z"), () => page.keyboard.press("Meta+Shift+z")],
    ["buttons", () => page.click("#undo"), () => page.click("#redo")],
  ]) {
    if (how === "buttons") await page.reload();
    for (let index = states.length - 2; index >= 0; index--) await back().then(() => assertShows(index, how));
    for (let index = 1; index < states.length; index++) await forth();
    await assertShows(states.length - 1, how);
  }
  await page.click("#undo");
  await traverse(page, -1);
  await assertShows(states.length - 3, "Back goes on from Undo");
});

test("a reload brings back the picture, its range and the other places, and Start over clears them", async (t) => {
  const page = await tools.open(t, "#view=stipple&points=200", SMALL);
  await drop(page, stripes);
  await page.click("header >> text=Play");
  await drop(page, quarters);
  await follow(page, "sample=own&range=0,200");
  await page.reload();
  await ready(page);
  assertQuarters(await canvasPixels(page));
  assert.deepEqual([await page.inputValue("[name=range]"), await page.textContent("#link-notes")], ["0,200", ""]);
  await page.click("header >> text=Stipple");
  assert.equal((await ready(page)).sites.length, 200);
  assert.match(await page.textContent("[name=sample] :checked"), /stripes\.png/);
  assert.equal(await storedFiles(page), 2);

  await page.click("#start-over");
  await ready(page);
  assert.equal(await storedFiles(page), 0);
  assert.doesNotMatch(await page.evaluate(() => Object.values(sessionStorage).join()), /\.png/);
  await page.reload();
  await ready(page);
  assert.ok((await page.inputValue("[name=sample]")) === "chelsea" && (await page.isDisabled("#undo")));
});

test("tabs keep apart, and what a closed one left is deleted after a day", async (t) => {
  const open = await tools.open(t, "", SMALL);
  await drop(open, quarters);
  const newTab = async (hoursLater) => {
    const page = await open.context().newPage();
    await page.addInitScript((later) => {
      const { now } = Date;
      Date.now = () => now() + later;
    }, hoursLater * HOUR_MS);
    await page.goto(`${tools.host.url}#lesson=line`);
    await ready(page);
    return page;
  };
  const closed = await newTab(0);
  await follow(closed, "cells=1");
  assert.equal(await closed.$eval("[name=sample] [value=own]", (option) => option.disabled), true);
  await drop(closed, stripes);
  await closed.close();
  const locks = () =>
    open.evaluate(async () => (await navigator.locks.query()).held.filter(({ name }) => /tab/.test(name)));
  await until(async () => (await locks()).length === 1, "the tab to close");
  for (const [hours, files] of [
    [23, 2],
    [25, 1],
  ]) {
    const later = await newTab(hours);
    assert.equal(await storedFiles(later), files, `after ${hours} hours`);
    await later.close();
  }
  await open.reload();
  await ready(open);
  assertQuarters(await canvasPixels(open));
});

for (const [trouble, prepare, lost] of [
  [
    "blocked",
    () => {
      const refuse = () => {
        throw new DOMException("Blocked", "SecurityError");
      };
      for (const name of ["sessionStorage", "indexedDB"]) Object.defineProperty(window, name, { get: refuse });
    },
    /would lose your work/,
  ],
  ["full", undefined, /would lose your picture/],
]) {
  test(`with ${trouble} storage the page works on, says so, and saves the work to a file`, async (t) => {
    const page = await tools.newPage(t, SMALL);
    if (prepare) await page.addInitScript(prepare);
    else {
      const browser = await page.context().newCDPSession(page);
      await browser.send("Storage.overrideQuotaForOrigin", { origin: new URL(tools.host.url).origin, quotaSize: 1 });
    }
    await page.goto(tools.host.url);
    await ready(page);
    assert.ok(await page.isHidden("#storage-warning"), "there is nothing to lose yet");
    await drop(page, quarters);
    assertQuarters(await canvasPixels(page));
    assert.match(await page.innerText("#storage-warning"), lost);
    const file = await savedWork(page);
    await page.reload();
    await ready(page);
    assert.match(await page.textContent("#link-notes"), /example stands in/);
    await drop(page, file);
    assertQuarters(await canvasPixels(page));
  });
}

test("Back follows the addresses where a reload has not kept their steps", async (t) => {
  const page = await tools.open(t, "#lesson=line&peak=0.1", SMALL);
  for (const peak of [0.2, 0.3]) await follow(page, `lesson=line&peak=${peak}`);
  await page.addInitScript(() => sessionStorage.clear());
  await page.reload();
  await ready(page);
  for (const [steps, peak] of [
    [-1, "0.2"],
    [-1, "0.1"],
    [1, "0.2"],
    [1, "0.3"],
  ]) {
    await traverse(page, steps);
    assert.equal(await page.inputValue("[name=peak]"), peak);
  }
});

test("Copy link holds the paint, and for a picture names it and offers the file, which opens anywhere", async (t) => {
  const page = await tools.visit(t, "#lesson=mass&cells=32", { permissions: ["clipboard-read", "clipboard-write"] });
  const copy = async () => {
    await page.click("#copy-link");
    await page.waitForSelector("#copied:text('copied')");
    return new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;
  };
  const plain = await ready(page);
  await drag(page, "#source", [-0.5, 0.3], [0.2, 0.3]);
  const { cost } = await ready(page);
  const teacher = await tools.visit(t, await copy(), { reader: "teacher" });
  assert.ok(Math.abs((await ready(teacher)).cost / cost - 1) < 1e-3 && Math.abs(plain.cost / cost - 1) > 0.05);
  assert.ok(await page.isHidden("#file-offer"));

  const own = await drop(page, stripes);
  await copy();
  assert.match(await page.textContent("#copied"), /does not hold your picture “stripes\.png”/);
  assert.ok(await page.isVisible("#file-offer"));
  const file = await savedWork(page);
  await follow(teacher, "view=lab&domain=square");
  await give(teacher, "drop", [{ ...file, buffer: file.buffer.subarray(0, -30) }]);
  await settled(teacher);
  assert.match(await teacher.textContent("#alert"), /“my-work\.brenier” was not opened: it is damaged/);
  assert.match(teacher.url(), /view=lab/);
  await teacher.setInputFiles("#picture", { ...file, mimeType: "application/octet-stream" });
  assert.ok(Math.abs((await ready(teacher)).cost / own.cost - 1) < 1e-3);
  assert.equal(teacher.url(), page.url());

  const buffer = readFileSync(new URL("release/version-1.brenier", import.meta.url));
  assert.ok((await drop(teacher, { name: "renamed.zip", buffer })).converged, "a file of version 1 is solved");
});
