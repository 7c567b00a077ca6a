import assert from "node:assert/strict";
import { test } from "node:test";

import { PNG } from "pngjs";

import { assertGivesWay, follow, openPanel, ready, savedBy, useBrowser } from "./browser.js";
import {
  assertQuarters,
  assertRound,
  BALL_RADIUS,
  canvasPixels,
  drag,
  give,
  pixelAt,
  png,
  quarters,
  shareOfDisc,
} from "./pictures.js";

const { open, visit } = useBrowser({ whole: true });
const isOpaque = (pixel) => pixel[3] > 127;
const assertNear = (found, expected, share) =>
  assert.ok(Math.abs(found / expected - 1) < share, `${found} is not near ${expected}`);

test("the page opens on a photo carried onto the disc, on several threads with shared memory", async (t) => {
  const page = await open(t, "?threads=2");
  assert.equal(await page.evaluate(() => crossOriginIsolated && typeof SharedArrayBuffer), "function");
  assert.equal(await page.getAttribute("body", "data-threads"), "2");
  assert.equal(page.workers().length, 3, "the solver's worker and its pool");
  assert.ok((await ready(page)).complete);
  assertRound(await canvasPixels(page));
});

test("four dropped quarters stay in their quarters of the disc and of the ball", async (t) => {
  const page = await open(t);
  await give(page, "drop", [quarters]);
  assertNear((await ready(page)).cost, 0.00926463, 0.005);
  const disc = await canvasPixels(page);
  assertRound(disc);
  assertQuarters(disc);

  await page.check("[name=onto][value=ball]");
  assertNear((await ready(page)).cost, 0.0324975, 0.01);
  assertRound(await canvasPixels(page), BALL_RADIUS);
  await follow(page, "onto=ball&turn=0,0&zoom=1.4");
  assertQuarters(await canvasPixels(page));
});

test("the ball can be turned round and cut open", async (t) => {
  const page = await visit(t, "#turn=0,0&fill=stack");
  await give(page, "paste", [quarters]);
  await page.check("[name=onto][value=ball]");
  await ready(page);
  const result = async () => PNG.sync.read(await savedBy(page, "#save-png"));

  await drag(page, "#result", [-0.9, 0], [0.9, 0]);
  const [red, green] = pixelAt(await result(), -0.4, 0.4);
  assert.ok(green > 100 && red < 50, "from behind, green is on the left");

  await drag(page, "#result", [0.9, 0], [0, 0]);
  await page.fill("[name=cut]", "0.5");
  assertNear(shareOfDisc(await result(), isOpaque) / BALL_RADIUS ** 2, 0.5, 0.05);
});

test("the paper's three examples can be replayed, and all end in the same map", async (t) => {
  const page = await visit(t);
  await page.setInputFiles("#picture", quarters);
  await openPanel(page, "rounds");
  await ready(page);
  for (const [centre, cost, filled] of [
    ["0,0", 0.01339, 0.91],
    ["-0.4,0", 0.02461, 0.77],
    ["0,0.4", 0.02461, 0.77],
  ]) {
    await page.click(`[data-centre="${centre}"]`);
    assertNear((await ready(page)).cost, cost, 0.02);
    assertNear(Number(await page.textContent("#cost")), cost, 0.02);
    assertNear(shareOfDisc(await canvasPixels(page), isOpaque), filled, 0.03);

    await page.click("#next-round");
    assert.equal((await ready(page)).rounds, 2);
    await page.click("#all-rounds");
    assertNear((await ready(page)).cost, 0.00926463, 0.005);
  }
});

test("the result follows the dragged centre", async (t) => {
  const page = await visit(t);
  await give(page, "drop", [quarters]);
  await ready(page);
  assert.ok(await page.isHidden("#centre"), "the dot waits until the rounds are asked for");
  await openPanel(page, "rounds");
  await drag(page, "#result", [0, 0], [0.3, 0.3], [-0.4, 0]);
  assertNear((await ready(page)).cost, 0.02461, 0.04);
  assert.match(page.url(), /centre=-0\.(4|39|41),/);
});

test("a file that is no picture gets a message, and the last result stays", async (t) => {
  const page = await open(t);
  const before = await canvasPixels(page);
  await give(page, "drop", [{ name: "<b>notes.png", buffer: Buffer.from("these are words") }]);
  await page.waitForSelector("body[data-state=error]");
  assert.match(await page.textContent("[role=alert]"), /“<b>notes\.png”.*not a.*picture/);
  assert.deepEqual((await canvasPixels(page)).data, before.data);

  await give(page, "drop", [png("wide.png", 300, 100, () => [9, 9, 9])]);
  await ready(page);
  assertRound(await canvasPixels(page));
});

test("a long solve gives way to newer settings, and the worker lives on", async (t) => {
  const page = await open(t);
  const workers = page.workers();
  await assertGivesWay(page);
  assert.ok(workers.every((worker) => page.workers().includes(worker)));
});
