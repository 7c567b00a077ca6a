import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import axe from "axe-core";

import { DIST, follow, openPanel, ready, useBrowser } from "./browser.js";

const tools = useBrowser();
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

for (const [device, colorScheme, options] of [
  ["phone", "light", PHONE],
  ["phone", "dark", PHONE],
  ["laptop", "light", { viewport: { width: 1366, height: 768 } }],
]) {
  test(`on a ${device} in ${colorScheme}, nothing scrolls sideways and axe finds nothing serious`, async (t) => {
    const page = await tools.open(t, "", { ...options, colorScheme });
    await page.evaluate(axe.source);
    await page.$$eval("details", (panels) => panels.forEach((panel) => (panel.open = true)));
    for (const hash of [
      "show=area&overlays=grid",
      "onto=picture&cells=32",
      "mode=shape&sample=word&onto=picture&target=ring&cells=32",
      "mode=mass&contrast=inf&cells=32",
      "view=blend&weights=1,1,0",
      "lesson=1",
      ...[
        "contents",
        "points",
        "plans",
        "prices&cafe-prices=4,20,0",
        "sinkhorn",
        "cells",
        "cells&points=100",
        "distance",
        "blend",
        "colour",
        "shapes",
        "brenier",
      ].map((name) => `lesson=${name}`),
      "lesson=2",
      "lesson=6",
      "lesson=7",
      "view=lab&h=1",
      "sample=helix&cells=2&rounds=1",
    ]) {
      await follow(page, hash);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), options.viewport.width, hash);
      const { violations } = await page.evaluate(() => window.axe.run());
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      assert.deepEqual(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
        hash,
      );
    }
  });
}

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

test("the first view takes under 1 MB compressed, all from its own origin", async (t) => {
  const page = await tools.newPage(t, { serviceWorkers: "block" });
  const addresses = new Set();
  page.context().on("request", (request) => addresses.add(request.url()));
  await page.goto(`${tools.host.url}index.html`);
  await ready(page);
  const paths = [...addresses]
    .filter((address) => !address.startsWith("blob:"))
    .map((address) => address.replace(tools.host.url, ""));
  const bytes = paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(DIST, path))).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(paths.some((path) => path.endsWith(".wasm")) && bytes <= 1e6);
  assert.ok(!paths.some((path) => /card|figures|lab|KaTeX|decoders/.test(path)));
  assert.match(await page.getAttribute("meta[http-equiv=Content-Security-Policy]", "content"), /default-src 'none'/);
});
