import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, openPanel, ready, savedBy, settled, useBrowser } from "./browser.js";
import { canvasPixels, drag, give, pixelAt, png, quarters, shareOfDisc } from "./pictures.js";

const { open, visit } = useBrowser();
const numbersIn = async (page, selector) =>
  (await page.textContent(selector))
    .replaceAll("−", "-")
    .match(/-?\d+(\.\d+)?(e[-+]\d+)?/g)
    .map(Number);
const inked = async (page, selector) => shareOfDisc(await canvasPixels(page, selector), (pixel) => pixel[3] > 0);

test("the motion plays, reverses and scrubs without another solve", async (t) => {
  const page = await open(t, "#view=play", { reducedMotion: "no-preference" });
  await give(page, "drop", [quarters]);
  const report = await ready(page);
  const corner = async () => pixelAt(await canvasPixels(page), 0.95, 0.95)[3];
  for (const [button, time, alpha] of [
    ["#reverse", "0", 255],
    ["#play", "1", 0],
  ]) {
    await page.click(button);
    await page.waitForFunction(
      (time) =>
        document.querySelector("[name=time]").value === time && document.querySelector("#play").textContent === "Play",
      time,
    );
    assert.deepEqual(await ready(page), report);
    assert.equal(await corner(), alpha);
  }
  await page.fill("[name=time]", "0.5");
  await ready(page);
  const half = await inked(page, "#result");
  assert.ok(half > 1.05 && half < 4 / Math.PI - 0.05);
});

test("each overlay and colouring draws something and has a legend", async (t) => {
  const page = await open(t);
  await openPanel(page, "view");
  for (const overlay of ["grid", "arrows", "ellipses", "contours", "mesh"]) {
    await page.check(`[name=overlays][value=${overlay}]`);
    await ready(page);
    assert.ok((await inked(page, "#result-marks")) > 0.01 && (await inked(page, "#source-marks")) > 0.01, overlay);
    assert.match(await page.textContent("#legend"), new RegExp(overlay, "i"));
    await page.uncheck(`[name=overlays][value=${overlay}]`);
  }
  await give(page, "drop", [png("halves.png", 64, 64, (x) => Array(3).fill(x > 0 ? 255 : 0))]);
  await ready(page);
  const sides = async (hash) => {
    await follow(page, `mode=mass&onto=square&${hash}`);
    assert.notEqual(await page.textContent("#legend"), "");
    const image = await canvasPixels(page);
    return [pixelAt(image, -0.92, 0), pixelAt(image, 0.5, 0)];
  };
  const differ = ([left, right]) => left.some((channel, index) => Math.abs(channel - right[index]) > 12);
  assert.ok(differ(await sides("show=flow&time=0")) && !differ(await sides("show=flow")), "the density evens out");
  const [shrunk, swollen] = await sides("show=area");
  assert.ok(shrunk[0] > shrunk[2] && swollen[2] > swollen[0]);
  await follow(page, "onto=ball&show=potential&cut=0.5&zoom=1.2");
  assert.ok((await inked(page, "#result")) > 0.5);
});

test("pointing shows the partner in either direction, and a marked region keeps its mass", async (t) => {
  const page = await visit(t, "#mode=mass&sample=coffee");
  for (const pane of ["#source", "#result"]) {
    await page.hover(pane, { position: { x: 90, y: 130 } });
    await ready(page);
    const [x, y, ...image] = await numbersIn(page, "#pointed");
    const [exact] = (await page.evaluate((point) => window.brenier.probe([point]), [x, y])).mapped;
    assert.ok(Math.hypot(exact[0] - image[0], exact[1] - image[1]) < 0.03);
  }
  await openPanel(page, "view");
  await page.click("#mark");
  await drag(page, "#source", [-0.6, -0.3], [-0.2, -0.3]);
  await ready(page);
  const [before, after, areaBefore, areaAfter] = await numbersIn(page, "#marked");
  assert.ok(
    Math.abs(after / before - 1) < 0.1 && Math.abs(areaAfter / areaBefore - 1) > 0.1,
    `${[before, after, areaBefore, areaAfter]}`,
  );
});

test("the lab solves, compares with the paper, and explains what it cannot do", async (t) => {
  const page = await visit(t, "#view=lab");
  assert.match(await page.textContent("#errors"), /Table 3.*4\.36e-5/);
  assert.ok((await ready(page)).l2 < 4.36e-5 && (await inked(page, "#error")) > 0.5);
  assert.equal(await page.locator("#history .chart").count(), 3);
  assert.match((await savedBy(page, "#save-vtu")).toString(), /<VTKFile[^]*<\/VTKFile>/);

  assert.ok((await follow(page, "view=lab&domain=disc&exact=x^2+y^4+x*y/9&equation=poisson")).l2 < 1e-11);
  for (const [hash, message] of [
    ["exact=x^*2", /character 3/],
    ["degree=9&h=0.125", /not fit[^]*brenier solve --domain cube --h 0.125.*--degree 9/],
  ]) {
    await page.goto(page.url().replace(/#.*/, `#view=lab&${hash}`));
    await page.locator("[role=alert]", { hasText: message }).waitFor();
  }
});

test("the lab's examples are solved well, and it shows where a rough answer is wrong", async (t) => {
  const page = await visit(t, "#view=lab&domain=square");
  const after = async (action) => {
    const before = await page.textContent("#command");
    await action();
    await page.waitForFunction((before) => document.querySelector("#command").textContent !== before, before);
    return ready(page);
  };
  const example = (name) => after(() => page.click(`#lab-examples a:text-is("${name}")`));
  assert.match(await page.textContent("#error-name"), /^Error/);
  await page.check("[name=estimated]");
  await page.locator("#error-name", { hasText: "Estimated error" }).waitFor();

  for (const [name, bound] of Object.entries({ "a square": 3e-4, "a cube": 3e-3, "a ball": 1e-10, "a crease": 3e-3 })) {
    const { converged, estimated_error } = await example(name);
    assert.ok(converged && estimated_error < bound, `${name}: ${estimated_error}`);
    assert.ok((await inked(page, "#error")) > 0.1, name);
  }
  assert.ok((await example("an inner corner")).estimated_error < 1e-5);
  assert.equal(await page.textContent("#lab-notes"), "");

  await after(() => page.check("[name=plain]"));
  assert.match(await page.textContent("#lab-notes"), /rough[^]*near \(0\.38, 0\.38\)[^]*without “plain”/);
  assert.match(await page.textContent("#lab-status"), /Estimated error: 3\.1e-3/);
  assert.match(await page.textContent("#error-key"), /7\.6e-3/);
  const { estimated_error } = await after(async () => {
    await page.fill("[name=tolerance]", "1e-2");
    await page.press("[name=tolerance]", "Enter");
  });
  assert.ok(estimated_error < 1e-2 * 0.038);
  assert.match(await page.textContent("#command"), /--tolerance 0\.01 --plain/);
});

test("a link restores the page, Back undoes a change, and a link says what it lacks", async (t) => {
  const page = await visit(t, "#sample=rocket");
  await page.check("[name=mode][value=mass]");
  await page.fill("[name=contrast]", "25");
  const report = await ready(page);
  const twin = await visit(t, new URL(page.url()).hash, { reader: "twin" });
  assert.ok(Math.abs((await ready(twin)).cost / report.cost - 1) < 1e-3);
  assert.equal(await twin.inputValue("[name=contrast]"), "25");
  await page.goBack();
  await page.waitForFunction(() => document.querySelector("[name=contrast]").value === "10");

  await give(page, "drop", [quarters]);
  await ready(page);
  assert.match(
    await (await visit(t, new URL(page.url()).hash, { reader: "twin" })).textContent("#link-notes"),
    /own picture/,
  );
  const damaged = await visit(t, "#onto=<img src=x>&contrast=%&mode=mass", { reader: "twin" });
  assert.match(await damaged.textContent("#link-notes"), /could not be read.*<img src=x>/);
  assert.ok(await damaged.isChecked("[name=onto][value=disc]"));
});

test("the embedded form has few controls, and the projected one has large type", async (t) => {
  const page = await open(t, "#embed=1");
  assert.ok((await page.locator("button:visible, input:visible, select:visible").count()) <= 5);
  await follow(page, "view=play");
  await page.click("#present");
  await settled(page);
  assert.ok((await page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize))) >= 20);
});

test("the saved table is that of the map on show", async (t) => {
  const page = await visit(t, "#rival=turned&angle=180");
  const [, first] = (await savedBy(page, "[data-table=csv]")).toString().split("\n", 2);
  const [x, y, ...image] = first.split(",").map(Number);
  const [solved] = (await page.evaluate((point) => window.brenier.probe([point]), [x, y])).mapped;
  assert.ok(Math.hypot(image[0] + solved[0], image[1] + solved[1]) < 1e-6);
});
