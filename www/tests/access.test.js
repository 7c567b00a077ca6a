import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { DIST, follow, openPanel, ready, until, useBrowser } from "./browser.js";
import { canvasPixels, meanDifference, pixelAt } from "./pictures.js";

const tools = useBrowser();
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

test("the keyboard moves the centre, points, marks, paints and turns", async (t) => {
  const page = await tools.open(t);
  const press = async (selector, ...keys) => {
    for (const key of keys) await page.press(selector, key);
    return ready(page);
  };
  await openPanel(page, "rounds");
  assert.equal((await press("#centre", "ArrowLeft", "ArrowLeft")).rounds, 1);
  assert.match(page.url(), /centre=-0.1,0/);
  const plain = await follow(page, "mode=mass&cells=64");
  await press("#source-pane .frame", "ArrowUp");
  assert.match(await page.textContent("#pointed"), /^\(0.00, 0.05\)/);
  await press("#brush", "Enter");
  assert.notEqual((await press("#source-pane .frame", "Enter")).cost, plain.cost);
  await openPanel(page, "view");
  await press("#mark", "Space");
  await press("#source-pane .frame", "Enter");
  assert.match(await page.textContent("#marked"), /of the mass/);
  await follow(page, "onto=cube");
  await press("#result-pane .frame", "ArrowRight");
  assert.match(page.url(), /turn=-15,18/);
});

test("a finger points and turns", async (t) => {
  const page = await tools.open(t, "", PHONE);
  await page.tap("#source");
  await ready(page);
  assert.match(await page.textContent("#pointed"), /goes to/);
  await page.tap("[name=onto][value=ball]");
  await ready(page);
  const [{ x, y }, touch] = [await page.locator("#result").boundingBox(), await page.context().newCDPSession(page)];
  for (const [type, offset] of [["touchStart", 30], ["touchMove", 70], ["touchMove", 110], ["touchEnd"]]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: offset ? [{ x: x + offset, y: y + 80 }] : [] });
  }
  await page.waitForURL(/turn=\d/);
});

test("with reduced motion, Play shows only the start and the end", async (t) => {
  const page = await tools.open(t, "", { reducedMotion: "reduce" });
  const times = await page.evaluate(async () => {
    const [seen, play] = [new Set(), document.querySelector("#play")];
    for (play.click(); play.textContent === "Pause"; await new Promise(requestAnimationFrame))
      seen.add(document.querySelector("[name=time]").value);
    return [...seen, document.querySelector("[name=time]").value];
  });
  assert.deepEqual(times, ["0", "1"]);
});

test("the example and the controls come within 250 kB and before the solver, and the result within 1.5 MB", async (t) => {
  const page = await tools.newPage(t);
  const paths = new Set();
  const bytes = () => [...paths].reduce((sum, path) => sum + gzipSync(readFileSync(join(DIST, path))).length, 0);
  page.context().on("request", (request) => {
    if (!request.url().startsWith("blob:")) paths.add(request.url().replace(tools.host.url, ""));
  });
  let letThrough;
  const isLetThrough = new Promise((resolve) => (letThrough = resolve));
  const isAskedFor = new Promise((resolve) => {
    void page.context().route("**/*.wasm", (route) => {
      resolve(route.request().url().replace(tools.host.url, ""));
      return isLetThrough.then(() => route.continue());
    });
  });
  await page.goto(`${tools.host.url}index.html`);
  const solver = await isAskedFor;
  await until(async () => pixelAt(await canvasPixels(page, "#source"), 0, 0)[3] === 255, "the example");
  const early = await canvasPixels(page, "#source");
  await page.check("[name=onto][value=square]");
  assert.ok(page.url().endsWith("#onto=square") && (await page.getAttribute("body", "data-state")) === "loading");
  paths.delete(solver);
  const first = bytes();
  paths.add(solver);

  letThrough();
  await ready(page);
  t.diagnostic(`${first} bytes, then ${bytes()}`);
  assert.ok(first <= 250e3 && bytes() <= 1.5e6);
  assert.ok(meanDifference(early, await canvasPixels(page, "#source")) < 3, "it was the cat");
  assert.ok(![...paths].some((path) => /card|figure|view|archive|KaTeX|decoders/.test(path)), [...paths].join());
  assert.match(await page.getAttribute("meta[http-equiv=Content-Security-Policy]", "content"), /default-src 'none'/);
});
