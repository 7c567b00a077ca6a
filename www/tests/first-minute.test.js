/** What a visitor meets first: the motion on arrival, the thumbnails, the ball, and a picture that takes the touch. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, ready, thumbnailsDrawn, useBrowser } from "./browser.js";
import {
  assertQuarters,
  assertRound,
  canvasPixels,
  drag,
  give,
  meanDifference,
  pixelAt,
  png,
  quarters,
  smallPixels,
} from "./pictures.js";

const tools = useBrowser();
const MOVING = { reducedMotion: "no-preference", viewport: { width: 900, height: 500 } };

/** In the page, from its start: notes each time that the slider shows, and whether the page was busy then. */
function watchTimes() {
  window.times = new Map();
  const note = () => {
    const slider = document.querySelector("#player input[max]");
    if (slider && slider.value !== "1") window.times.set(slider.value, document.body.ariaBusy);
    requestAnimationFrame(note);
  };
  note();
}

/** Whether a motion played after an action. The page must be busy throughout, and end on the whole result. */
async function plays(page, action) {
  await page.evaluate(() => window.times?.clear());
  await action();
  await ready(page);
  const times = await page.evaluate(() => [...window.times].filter(([time]) => time > 0));
  assert.ok(times.every(([, isBusy]) => isBusy === "true") && (await page.inputValue("#player input")) === "1");
  return times.length > 0;
}

test("the picture moves on a first visit and after a pick, and not for a link, a reload or Undo", async (t) => {
  const page = await tools.newPage(t, MOVING);
  await page.addInitScript(watchTimes);
  assert.ok(await plays(page, () => page.goto(tools.host.url)));
  assertRound(await canvasPixels(page));
  assert.ok(page.url() === tools.host.url && (await page.isDisabled("#undo")), "the motion is no change of the work");
  assert.ok(!(await plays(page, () => page.reload())));
  assert.ok(await plays(page, () => page.check("[name=onto][value=square]")));
  assert.ok(!(await plays(page, () => page.click("#undo"))));
  assert.ok(!(await plays(page, () => follow(page, "sample=rocket"))));
  assert.ok(!(await plays(page, () => page.check("[name=mode][value=mass]"))));
  assert.ok(await plays(page, () => give(page, "drop", [quarters]).then(() => page.waitForURL(/own/))));
  assert.ok(await plays(page, () => page.click("#outlooks button:has-text('Disc')")));
  await page.emulateMedia({ reducedMotion: "reduce" });
  assert.ok(!(await plays(page, () => page.selectOption("[name=sample]", "coffee"))));

  const linked = await tools.newPage(t, MOVING);
  await linked.addInitScript(watchTimes);
  assert.ok(!(await plays(linked, () => linked.goto(`${tools.host.url}?gpu=0#onto=square`))));
  assert.ok(await plays(linked, () => linked.check("[name=onto][value=disc]")), "in software too");
});

test("a touch stops the motion, and shows the result", async (t) => {
  const page = await tools.open(t, "#onto=square", MOVING);
  await page.check("[name=onto][value=disc]");
  const timeAfterTouch = await page.evaluate(async () => {
    const slider = document.querySelector("#player input");
    while (!(slider.value > 0 && slider.value < 1)) await new Promise(requestAnimationFrame);
    document.body.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    return slider.value;
  });
  assert.equal(timeAfterTouch, "1");
  await ready(page);
  assertRound(await canvasPixels(page));
});

test("each thumbnail shows the user's own picture as one tap makes it", async (t) => {
  const page = await tools.visit(t);
  await give(page, "drop", [quarters]);
  await ready(page);
  await thumbnailsDrawn(page);
  assertQuarters(await canvasPixels(page, "#outlooks canvas"));
  const names = await page.locator("#outlooks > button").allTextContents();
  assert.deepEqual(names, ["Disc", "Ball", "Cup", "Star", "Word"]);
  for (const name of names.reverse()) {
    const tile = `#outlooks > :has-text('${name}')`;
    const promised = await smallPixels(page, `${tile} canvas`);
    await page.click(tile);
    await ready(page);
    assert.ok(meanDifference(promised, await smallPixels(page, "#result")) < 4, name);
  }
  await page.click("#outlooks > :text('Dots')");
  assert.ok((await ready(page)).sites.length > 0 && page.url().includes("sample=own"));
});

/** The least and the greatest radius of a ball, in pixels, from where its alpha is a half. Its shadow is left out. */
function radiiOf({ width, data }) {
  const alpha = (x, y) => {
    const [column, row] = [x, y].map((along) => Math.floor(along - 0.5));
    const [right, down] = [x - 0.5 - column, y - 0.5 - row];
    const onRow = (own) =>
      (1 - right) * data[4 * (own * width + column) + 3] + right * data[4 * (own * width + column + 1) + 3];
    return (1 - down) * onRow(row) + down * onRow(row + 1);
  };
  const radii = Array.from({ length: 300 }, (_, degrees) => {
    const angle = ((120 + degrees) * Math.PI) / 180;
    let radius = 0.48 * width;
    while (alpha(width / 2 + radius * Math.cos(angle), width / 2 + radius * Math.sin(angle)) < 128) radius -= 0.05;
    return radius;
  });
  return [Math.min(...radii), Math.max(...radii)];
}

test("the ball is round to 0.15%, has the picture on every side, and its view can be reset", async (t) => {
  const page = await tools.open(t, "#onto=ball", { deviceScaleFactor: 2 });
  const ball = await canvasPixels(page);
  const [least, most] = radiiOf(ball);
  t.diagnostic(`its radius runs from ${least.toFixed(2)} to ${most.toFixed(2)} pixels`);
  assert.ok((most - least) / (most + least) < 0.0015 && (await ready(page)).boundary_error > 0.0015);
  assert.ok(pixelAt(ball, 0, -0.87)[3] > 40 && pixelAt(ball, 0, 0.87)[3] === 0, "it stands on a shadow");

  await give(page, "drop", [quarters]);
  await follow(page, "onto=ball&sample=own&cells=2&turn=180,0&zoom=1.5");
  assertQuarters(await canvasPixels(page));
  await page.check("[name=fill][value=stack]");
  await page.fill("[name=cut]", "0.3");
  await page.click("#reset-view");
  assert.match(page.url(), /#sample=own&onto=ball&cells=2&fill=stack$/);
});

const isPaint = ([red, , blue]) => red > blue + 60;

test("paint and pen on the result go back through the map", async (t) => {
  const page = await tools.visit(t, "#mode=mass&contrast=5&cells=48&tool=paint");
  await give(page, "drop", [png("wide.png", 200, 60, (x) => Array(3).fill(x < 0 ? 60 : 160))]);
  await ready(page);
  const [[x, y]] = (await page.evaluate(() => window.brenier.probe([[0.5, 0.15]]))).mapped;
  assert.ok(Math.hypot(x - 0.5, y - 0.15) > 0.3, "the point moves far");
  await drag(page, "#result", [x, y]);
  await ready(page);
  const source = await canvasPixels(page, "#source");
  assert.ok(
    isPaint(pixelAt(source, 0.5, 0.15)) &&
      !isPaint(pixelAt(source, 0.5, -0.1)) &&
      !isPaint(pixelAt(source, 0.25, 0.15)),
  );

  await follow(page, "mode=shape&sample=two-discs&cells=48&tool=erase");
  const [hole] = (await page.evaluate(() => window.brenier.probe([[-0.6, 0.2]]))).mapped;
  const alpha = async (x, y) => pixelAt(await canvasPixels(page, "#source"), x, y)[3];
  assert.equal(await alpha(-0.6, 0.2), 255);
  await drag(page, "#result", hole);
  await ready(page);
  assert.deepEqual([await alpha(-0.6, 0.2), await alpha(-0.6, -0.1)], [0, 255]);

  await page.click("[data-clear=sample]");
  await ready(page);
  await drag(page, "#result", [-0.3, 0.5], [0.3, 0.5]);
  await ready(page);
  assert.equal(await alpha(-0.3, 0.5), 255, "without a map, the pen draws where it is");
});

test("a photo is cropped and turned by hand and by keys, which Undo and a reload respect", async (t) => {
  const page = await tools.visit(t, "#onto=square");
  await give(page, "drop", [quarters]);
  await ready(page);
  const corners = async () => {
    await ready(page);
    const image = await canvasPixels(page);
    return [
      [-1, 1],
      [1, 1],
      [-1, -1],
      [1, -1],
    ].map(([x, y]) =>
      pixelAt(image, 0.8 * x, 0.8 * y)
        .slice(0, 3)
        .map((level) => Math.round(level / 255))
        .join(""),
    );
  };
  await page.click("[data-crops=sample]");
  await page.click("#crop-sheet :text('Turn')");
  await page.click("#crop-sheet :text('Done')");
  assert.deepEqual(await corners(), ["001", "100", "110", "010"]);

  await page.click("[data-crops=sample]");
  await drag(page, "#crop-sheet .board", [0.99, -0.99], [-0.05, -0.99]);
  await page.press("#crop-sheet .top.left", "ArrowDown");
  await page.click("#crop-sheet :text('Done')");
  assert.deepEqual(await corners(), ["001", "001", "110", "110"]);
  assert.match(page.url(), /crop=0.02,0.5\d*,1,1&rotate=90/);
  await page.reload();
  assert.deepEqual(await corners(), ["001", "001", "110", "110"]);
  await page.click("#undo");
  assert.deepEqual(await corners(), ["001", "100", "110", "010"]);
  await follow(page, "sample=star");
  assert.ok(await page.isHidden("[data-crops=sample]"));
});
