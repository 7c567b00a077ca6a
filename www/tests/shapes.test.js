/** Shapes and blends on the page. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { follow, openPanel, ready, savedBy, settled, useBrowser } from "./browser.js";
import { canvasPixels, drag, pixelAt } from "./pictures.js";

const tools = useBrowser();
const shapePath = (file) => fileURLToPath(new URL(`../../tests/shapes/${file}`, import.meta.url));

/** The colour at a place of a pane, which spans [−1, 1]² with y up. */
async function colourAt(page, selector, [x, y]) {
  return pixelAt(await canvasPixels(page, selector), x, y);
}
const alphasAt = (page, selector, places) =>
  Promise.all(places.map(async (place) => (await colourAt(page, selector, place))[3]));

async function open(page, selector, file, role) {
  await page.setInputFiles(selector, file);
  await page.waitForURL(new RegExp(`${role}=own`));
  return ready(page);
}

test("a torn pair has its exact map, its tear is a gap, and swapping gives the way back", async (t) => {
  const page = await tools.visit(t, "#mode=mass&contrast=inf&onto=picture");
  await open(page, "#picture", shapePath("torn_disc.png"), "sample");
  const report = await open(page, "#target-picture", shapePath("torn_disc_target.png"), "target");
  const { points, mapped, cost } = JSON.parse(readFileSync(shapePath("torn_disc.json")));
  const meanError = async (from, to) => {
    const found = (await page.evaluate((points) => window.brenier.probe(points), from)).mapped;
    return to.reduce((sum, [x, y], index) => sum + Math.hypot(x - found[index][0], y - found[index][1]), 0) / to.length;
  };
  assert.equal(report.solver, "sinkhorn");
  assert.ok((await meanError(points, mapped)) < 1e-3 && Math.abs(report.cost / cost - 1) < 0.01);
  assert.deepEqual(
    await alphasAt(page, "#result", [
      [0, 0],
      [0.5, 0],
      [0.9, 0.9],
    ]),
    [0, 255, 0],
  );
  assert.equal(await page.textContent("output[data-for=contrast]"), "∞");

  await page.click("#swap");
  await page.waitForFunction((cost) => window.brenier.report.cost !== cost, report.cost);
  assert.ok(Math.abs((await ready(page)).distance - report.distance) < 1e-3);
  assert.ok((await meanError(mapped, points)) < 1e-3);
});

test("a logo brings the offer to carry its shape, and a photo does not", async (t) => {
  const page = await tools.visit(t);
  await open(page, "#picture", fileURLToPath(new URL("../../tests/references/camera.png", import.meta.url)), "sample");
  assert.equal(await page.isVisible("#shape-offer"), false);
  await page.setInputFiles("#picture", shapePath("wavy_horse.png"));
  await page.click("#use-shape");
  const report = await ready(page);
  assert.ok(report.solver === "sinkhorn" && report.mass_error < 0.01);
  assert.equal(await page.isVisible("#shape-offer"), false);
  assert.deepEqual(await alphasAt(page, "#source", [[0.9, 0.9]]), [0]);
  assert.ok((await colourAt(page, "#result", [0, 0.8]))[0] > 200, "the white horse fills the disc");
  assert.equal((await follow(page, "mode=shape&onto=ball&cells=24")).cells.length, 3);
});

test("a background that holds much of the mass is named, and can be emptied", async (t) => {
  const page = await tools.visit(t, "#mode=mass");
  assert.equal(await page.isVisible("#background-offer"), false);
  const { background } = await open(page, "#picture", shapePath("torn_disc.png"), "sample");
  // The disc has the radius 0.6.
  assert.ok(Math.abs(background - 1 / (1 + (9 * Math.PI * 0.36) / 4)) < 1e-3);
  assert.match(await page.innerText("#background-offer"), /holds 28% of the mass/);
  await page.click("#empty-background");
  const emptied = await ready(page);
  assert.ok(emptied.background === 0 && Math.abs(emptied.distance - 0.4 / Math.SQRT2) < 2e-3);
  assert.ok(page.url().includes("contrast=inf") && !(await page.isVisible("#background-offer")));
});

test("the source and the target can be drawn and erased, with the mouse and with the keys", async (t) => {
  const page = await tools.open(t, "#mode=shape&sample=ring&onto=picture&target=two-discs");
  await page.click("#erase");
  await drag(page, "#source", [0, 0.95], [0, 0.4]);
  await page.waitForURL(/sample=drawing/);
  await ready(page);
  assert.deepEqual(
    await alphasAt(page, "#source", [
      [0, 0.7],
      [0, -0.7],
    ]),
    [0, 255],
    "the rest of the ring stays",
  );

  await page.click("[data-clear=target]");
  await page.waitForSelector("#status:text('the target is empty')");
  await ready(page);
  const reader = await tools.visit(t, "#mode=shape&sample=disc&onto=picture&target=drawing&target-drawn-on=nothing");
  assert.deepEqual(await alphasAt(reader, "#source", [[0, 0]]), [255], "the source shows without a result too");
  await drag(page, "#target", [-0.5, 0.5], [0.5, 0.5]);
  await page.waitForSelector("#status:text('optimal')");
  await page.focus("#target-pane .frame");
  for (let step = 0; step < 10; step++) await page.keyboard.press("ArrowDown");
  const before = (await ready(page)).cost;
  await page.keyboard.press("Enter");
  await page.waitForFunction((cost) => window.brenier.report.cost !== cost, before);
  assert.ok((await ready(page)).converged);
  assert.deepEqual(
    await alphasAt(page, "#result", [
      [0.2, 0.5],
      [0, -0.5],
      [0, 0],
    ]),
    [255, 255, 0],
  );

  await page.click("#swap");
  await ready(page);
  assert.deepEqual(
    await alphasAt(page, "#source", [
      [0.2, 0.5],
      [0, -0.7],
    ]),
    [255, 0],
  );

  const other = await tools.visit(t, new URL(page.url()).hash, { reader: "other" });
  assert.equal(await other.textContent("#link-notes"), "");
  assert.ok(Math.abs((await ready(other)).cost / (await ready(page)).cost - 1) < 0.01, "the link holds both drawings");
});

test("a typed word becomes the source or the target, stays text, and is in the link", async (t) => {
  const page = await tools.visit(t);
  await page.check("[name=mode][value=shape]");
  assert.ok((await ready(page)).converged && page.url().includes("sample=word"));
  for (const [name, word] of [
    ["word", "I"],
    ["target-word", "<b>&"],
  ]) {
    await page.fill(`[name=${name}]`, word);
    await page.press(`[name=${name}]`, "Enter");
  }
  const { distance } = await ready(page);
  assert.deepEqual(
    await alphasAt(page, "#source", [
      [0, 0.8],
      [0.8, 0],
    ]),
    [255, 0],
  );
  const other = await tools.visit(t, new URL(page.url()).hash, { reader: "other" });
  assert.equal(await other.inputValue("[name=target-word]"), "<b>&");
  assert.ok(Math.abs((await ready(other)).distance - distance) < 1e-3);
  await page.fill("[name=word]", " ");
  await ready(page);
  assert.match(await page.textContent("#status"), /the source is empty/);
  assert.deepEqual(await alphasAt(page, "#result", [[0, 0]]), [0]);
});

test("every built-in shape is carried well, and the Gaussians are their known distance apart", async (t) => {
  const page = await tools.visit(t);
  for (const shape of await page.$$eval("[name=sample] optgroup option", (options) =>
    options.map(({ value }) => value),
  )) {
    await page.selectOption("[name=sample]", shape);
    const report = await ready(page);
    assert.ok(report.converged && report.solver === "sinkhorn" && report.mass_error < 0.02, shape);
    assert.equal(report.cells.length, shape === "torus" ? 3 : 2);
  }
  const gaussians = "sample=gaussian&onto=picture&target=tilted-gaussian";
  for (const mode of ["mode=shape", "mode=mass&contrast=inf&show=mass"]) {
    const { distance } = await follow(page, `${mode}&${gaussians}`);
    assert.ok(Math.abs(distance - Math.hypot(0.65, 0.65, 0.08, 0.08)) < 2e-3, mode);
  }
  await openPanel(page, "quality");
  await page.fill("[name=blur]", "0.05");
  await page.press("[name=blur]", "Enter");
  assert.ok((await ready(page)).converged && page.url().includes("blur=0.05"));
});

test("dragging in the triangle moves the mass, while the plain average only fades it", async (t) => {
  const page = await tools.visit(t, "#view=blend&first=gaussian&second=tilted-gaussian&third=ring&weights=1,0,0");
  const [first, halfway] = [
    [-0.4, 0.35],
    [-0.075, 0.025],
  ];
  const opacity = async (selector, place) => (await colourAt(page, selector, place))[3];
  assert.ok((await opacity("#barycentre", first)) > 200);

  await drag(page, "#triangle", [0, 0.55], [-0.31, 0.025], { release: false });
  await page.waitForSelector("#blend-status:text('estimate')");
  await settled(page);
  assert.ok((await opacity("#barycentre", halfway)) > 200, "it follows the hand");
  await page.mouse.up();
  const { weights, converged } = await ready(page);
  assert.ok(converged && Math.abs(weights[0] - 0.5) < 0.02 && weights[2] < 0.02);
  assert.ok((await opacity("#barycentre", halfway)) > 200 && (await opacity("#barycentre", first)) < 20);
  assert.ok((await opacity("#average", halfway)) < 60 && (await opacity("#average", first)) > 120);

  await page.focus("#weights");
  await page.keyboard.press("ArrowRight");
  assert.ok((await ready(page)).weights[2] > weights[2] + 0.02);
  assert.match((await savedBy(page, "#save-blend")).toString("latin1", 0, 100), /\(512, 512/);
  await follow(page, "view=blend&weights=1,-1,1");
  assert.match(await page.textContent("#link-notes"), /weights=1,-1,1/);
});
