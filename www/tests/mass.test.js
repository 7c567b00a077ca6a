import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { follow, openPanel, ready, savedBy, useBrowser } from "./browser.js";
import { assertRound, canvasPixels, drag, give, pixelAt, png, shareOfDisc, watchFrames } from "./pictures.js";

const { open, visit } = useBrowser();
const reference = (name) => readFileSync(new URL(`../../tests/references/${name}`, import.meta.url));
const grey = (level) => [level, level, level];
const halves = png("halves.png", 64, 64, (x) => grey(x > 0 ? 255 : 0));
const whiteShare = async (page) => shareOfDisc(await canvasPixels(page), (pixel) => pixel[3] > 127 && pixel[0] > 127);

test("the page finds the reference map of a photo", async (t) => {
  const page = await visit(t, "#mode=mass");
  await give(page, "drop", [{ name: "camera.png", buffer: reference("camera.png") }]);
  await ready(page);
  const { points, mapped } = JSON.parse(reference("camera.json"));
  const found = await page.evaluate(async (points) => (await window.brenier.probe(points)).mapped, points);
  const squares = found.reduce(
    (sum, [x, y], index) => sum + (x - mapped[index][0]) ** 2 + (y - mapped[index][1]) ** 2,
    0,
  );
  assert.ok(Math.sqrt(squares / points.length) < 3e-4);
  assertRound(await canvasPixels(page));
});

test("each tone takes its share of the mass, and the density is shown", async (t) => {
  const page = await visit(t, "#mode=mass&contrast=4");
  await give(page, "drop", [halves]);
  await ready(page);
  assert.ok(Math.abs((await whiteShare(page)) - 0.8) < 0.01);
  assert.deepEqual(pixelAt(await canvasPixels(page, "#density"), 0.5, 0), [253, 231, 37, 255]);

  await page.check("[name=heavy][value=dark]");
  await ready(page);
  assert.ok(Math.abs((await whiteShare(page)) - 0.2) < 0.01);
  assert.deepEqual(pixelAt(await canvasPixels(page, "#density"), 0.5, 0), [68, 1, 84, 255]);
});

test("coarse levels appear before the result, and a small change starts from it", async (t) => {
  const page = await open(t);
  await watchFrames(page, "result", () => document.querySelector("#status").textContent);
  const cold = await follow(page, "mode=mass&cells=1024");
  assert.ok((await page.evaluate(() => window.frameNotes)).filter((status) => /solving/.test(status)).length > 1);
  assert.ok((await follow(page, "mode=mass&cells=1024&contrast=11")).iterations < cold.iterations / 3);
});

test("the convergence curve has every step of the last solve, short or long", async (t) => {
  const page = await visit(t);
  await openPanel(page, "quality");
  for (const cells of [512, 32]) {
    const { iterations } = await follow(page, `mode=mass&cells=${cells}`);
    const points = await page.locator("#curve polyline").first().getAttribute("points");
    assert.equal(new Set(points.split(" ")).size, iterations);
  }
});

test("painted parts swell, until the paint is cleared", async (t) => {
  const page = await visit(t, "#mode=mass");
  await give(page, "drop", [png("black.png", 8, 8, () => grey(0))]);
  const plain = await ready(page);
  assert.match(await page.textContent("#notes"), /uniform/);
  const spread = () => page.evaluate(async () => (await window.brenier.probe([[0, 0.1]])).mapped[0][1]);
  const before = await spread();

  await page.click("#brush");
  await drag(page, "#source", [-0.4, 0], [0.4, 0]);
  await ready(page);
  assert.ok((await spread()) > 2 * before);
  await page.click("#clear-paint");
  assert.ok(Math.abs((await ready(page)).cost - plain.cost) < 1e-5);
});

test("a picture goes onto itself without moving", async (t) => {
  const page = await visit(t, "#onto=picture&sample=coffee&target=coffee");
  assert.ok((await ready(page)).cost < 1e-8);
});

test("dropped files are stacked in the natural order of their names", async (t) => {
  const page = await visit(t, "#mode=mass&contrast=3&onto=cube&cells=16");
  await give(page, "drop", [png("slice10.png", 4, 4, () => grey(255)), png("slice9.png", 4, 4, () => grey(0))]);
  await ready(page);
  const [[, , z]] = await page.evaluate(async () => (await window.brenier.probe([[0, 0, 0.5]])).mapped);
  assert.ok(Math.abs(z - 0.25) < 0.01, `z = ${z}`);
});

test("extra blur is reported on the page", async (t) => {
  const page = await visit(t, "#mode=mass&contrast=100");
  await give(page, "drop", [png("dot.png", 256, 256, (x, y) => grey(Math.hypot(x, y) < 0.25 ? 255 : 0))]);
  const report = await ready(page);
  assert.ok(report.converged && report.folded <= 1e-4);
  assert.ok(report.mass_error < 0.01 && report.extra_blur > 0 && report.extra_blur < 0.02, JSON.stringify(report));
  assert.match(await page.textContent("#notes"), /blurred more/);
});

test("the map is saved as NumPy and CSV files", async (t) => {
  const page = await visit(t, "#mode=mass&onto=square&contrast=3");
  await give(page, "drop", [halves]);
  await ready(page);
  const exact = (x) => (x < 0 ? -0.5 + x / 2 : -0.5 + (3 * x) / 2);

  const array = await savedBy(page, "[data-table=npy]");
  assert.match(array.toString("latin1", 0, 128), /'<f8'.*\(64, 64, 2,? ?\)/);
  const first = array.length - 64 * 64 * 2 * 8;
  assert.ok(Math.hypot(array.readDoubleLE(first) - exact(-63 / 64), array.readDoubleLE(first + 8) - 63 / 64) < 1e-3);

  await page.click("#save");
  await page.check("#inverse");
  await page.keyboard.press("Escape");
  const [header, ...rows] = (await savedBy(page, "[data-table=csv]")).toString().trim().split("\n");
  assert.equal(header, "x,y,source_x,source_y");
  assert.equal(rows.length, 64 * 64);
  for (const [x, , sourceX] of rows.map((row) => row.split(",").map(Number)))
    assert.ok(Math.abs(exact(sourceX) - x) < 3e-3);
});

test("a moving brush gets drafts, and a resting one the full map", async (t) => {
  const page = await open(t, "#mode=mass&tool=paint&cells=512");
  const before = await ready(page);
  await watchFrames(page, "result", () => document.querySelector("#status").textContent);
  await drag(page, "#source", [-0.4, 0], [0, 0.2], [0.4, 0], { release: false });
  await page.waitForFunction((cost) => window.brenier.report.cost !== cost, before.cost);
  assert.deepEqual((await ready(page)).cells, before.cells);
  assert.ok((await page.evaluate(() => window.frameNotes)).some((status) => /draft/.test(status)));
  assert.match(await page.textContent("#status"), /optimal/);
});
