/** WebKitGTK, which shares its engine with Safari. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { DIST, serve, until } from "./browser.js";
import { assertQuarters, assertRound, canvasPixels, give, quarters } from "./pictures.js";
import { launchWebKit } from "./webkit.js";

const options = { skip: !process.env.WEBKIT && "WebKitGTK was not found" };
const STACK = fileURLToPath(new URL("../../tests/readings/stack.tif", import.meta.url));

/** Waits until the page has caught up, and returns its report. */
async function ready(page) {
  const state = () =>
    document.body.ariaBusy === "false" && {
      alert: document.querySelector("#alert").textContent,
      report: window.brenier.report,
      threads: Number(document.body.dataset.threads),
    };
  const { alert, report, threads } = await until(() => page.evaluate(state), "the page");
  assert.equal(alert, "");
  return { ...report, threads };
}

async function open(t, address) {
  const [host, page] = [await serve(), await launchWebKit(t)];
  t.after(host.close);
  await page.goto(new URL(address, host.url).href);
  await ready(page);
  return page;
}

/** Carries the four quarters onto the disc, and returns the number of threads. */
async function mainJob(page) {
  await give(page, "drop", [quarters]);
  const { cost, threads } = await ready(page);
  assert.equal(cost.toFixed(5), "0.00926");
  const disc = await canvasPixels(page);
  assertRound(disc);
  assertQuarters(disc);
  return threads;
}

async function assertOpensStack(page) {
  await page.setInputFiles("#picture", STACK);
  await until(() => page.evaluate(() => location.hash.includes("onto=ball")), "the stack");
  assert.match((await ready(page)).notes[0], /7 pages/);
}

test(
  "in WebKit the main job runs on threads, a stack opens, and the address follows many quick changes",
  options,
  async (t) => {
    const page = await open(t, "");
    assert.ok((await mainJob(page)) > 1);
    await page.reload();
    assert.equal((await ready(page)).cost.toFixed(5), "0.00926", "a reload keeps the picture");
    assert.ok(await page.evaluate(async () => (await window.brenier.save("work")).size > 0));
    await assertOpensStack(page);
    // A see-through stack is slow to draw, and the address does not depend on it.
    await page.evaluate(() => void (location.hash = "sample=chelsea"));
    await until(() => page.$eval("[name=sample]", (picker) => picker.value === "chelsea"), "the cat");
    await page.evaluate(() => {
      const slider = document.querySelector("[name=time]");
      for (let step = 1; step <= 150; step++) {
        slider.value = step / 200;
        slider.dispatchEvent(new Event("change", { bubbles: true }));
      }
    });
    await until(() => page.evaluate(() => location.hash.includes("time=0.75")), "the address");
  },
);

test("in WebKit the one-file copy opens pictures and stacks from a file", options, async (t) => {
  const page = await open(t, pathToFileURL(join(DIST, "brenier.html")).href);
  assert.equal(await mainJob(page), 1);
  await assertOpensStack(page);
});

test("in WebKit a reload during a solve loads again, and the page goes idle", options, async (t) => {
  const page = await open(t, "");
  for (const slow of ["mode=mass&onto=ball&cells=80&contrast=100", "onto=ball&cells=6&centre=0.1,0.1,0.1"]) {
    await page.evaluate((hash) => void (location.hash = hash), slow);
    await until(() => page.$eval("#status", (status) => status.textContent.includes("step")), "the solve");
    await page.evaluate(() => history.replaceState(null, "", "#"));
    await page.reload();
    await ready(page);
    await until(async () => (await page.load()) < 0.2, "rest");
  }
  assert.ok((await mainJob(page)) > 1);
});
