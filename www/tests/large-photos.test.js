/** A large photo is opened as a working copy, and saved from its own pixels. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { PNG } from "pngjs";

import { follow, ready, useBrowser } from "./browser.js";
import { canvasPixels, give, meanDifference, pixelAt } from "./pictures.js";

const tools = useBrowser();

/** A JPEG of 2600×1001 pixels. Its left half has stripes two pixels wide, and its right half one colour. */
async function stripes(page) {
  const address = await page.evaluate(() => {
    const context = Object.assign(document.createElement("canvas"), { width: 2600, height: 1001 }).getContext("2d");
    context.fillRect(0, 0, 1300, 1001);
    context.fillStyle = "#ffffff";
    for (let column = 0; column < 1300; column += 4) context.fillRect(column, 0, 2, 1001);
    context.fillStyle = "rgb(200 60 40)";
    context.fillRect(1300, 0, 1300, 1001);
    return context.canvas.toDataURL("image/jpeg", 0.95);
  });
  return { name: "stripes.jpg", buffer: Buffer.from(address.split(",")[1], "base64") };
}

async function savedPng(page) {
  const address = await page.evaluate(async () => {
    const [reader, file] = [new FileReader(), await window.brenier.save("png")];
    await new Promise((onload) => Object.assign(reader, { onload }).readAsDataURL(file));
    return reader.result;
  });
  return PNG.sync.read(Buffer.from(address.split(",")[1], "base64"));
}

/** The share of some pixels of the left half that are nearly black or white, as none of a smaller copy's stripes are. */
function crispness({ width, height, data }) {
  const reds = Array.from({ length: 200 }, (_, column) => data[4 * (width * (height >> 1) + 400 + column)]);
  return reds.filter((red) => red < 20 || red > 235).length / reds.length;
}

test("its map is the whole photo's, and Play and Recolour save all its detail", async (t) => {
  const page = await tools.visit(t, "#time=0");
  await give(page, "drop", [await stripes(page)]);
  await ready(page);
  const outside = page.evaluate(() => window.brenier.probe([[0, 0.39]]));
  await assert.rejects(outside, /half-sides are \[1.0, 0.385\]/, "the box is that of 2600×1001 pixels");
  const saved = await savedPng(page);
  assert.equal(saved.width, 2600);
  assert.ok(crispness(saved) > 0.95);
  assert.ok(meanDifference(await savedPng(page), saved) === 0, "and so a second time");

  await follow(page, "view=recolour&sample=own&time=0");
  const recoloured = await savedPng(page);
  assert.deepEqual([recoloured.width, recoloured.height], [2600, 1001]);
  assert.ok(crispness(recoloured) > 0.95);

  await follow(page, "view=stipple&sample=own&points=50");
  assert.equal((await savedPng(page)).width, 2600, "a stipple is as large as its photo");
});

test("a crop of it is cut from enough pixels", async (t) => {
  const page = await tools.visit(t, "#time=0");
  await give(page, "drop", [await stripes(page)]);
  await ready(page);
  await page.click("#source-pane .crop");
  await page.click("#crop-sheet button:text('Square')");
  await page.click("#crop-sheet button:text('Done')");
  await ready(page);
  const table = await page.evaluate(async () => (await window.brenier.save("npy")).slice(0, 128).text());
  assert.match(table, /\(1001, (99|100)\d, 2\)/);
});

test("its profile changes its colours and not its mass, as a small photo's does", async (t) => {
  const page = await tools.visit(t, "#time=0&mode=mass&cells=32");
  const plain = await stripes(page);
  const small = readFileSync(new URL("../../tests/readings/profiles/p3.jpg", import.meta.url));
  const segmentOf = (file, start = file.indexOf("ICC_PROFILE") - 4) => [
    start,
    start + 2 + file.readUInt16BE(start + 2),
  ];
  const [start, end] = segmentOf(plain.buffer);
  const parts = [plain.buffer.subarray(0, start), small.subarray(...segmentOf(small)), plain.buffer.subarray(end)];
  const found = [];
  for (const buffer of [plain.buffer, Buffer.concat(parts)]) {
    await give(page, "drop", [{ ...plain, buffer }]);
    const { cost, notes } = await ready(page);
    found.push({ cost, notes: notes.join(), colour: pixelAt(await canvasPixels(page), 0.5, 0) });
  }
  assert.ok(Math.abs(found[1].cost / found[0].cost - 1) < 1e-5);
  assert.deepEqual(
    found.map(({ notes }) => /converted from the file's colour profile/.test(notes)),
    [false, true],
  );
  // Display P3's (200, 60, 40) is (217, 42, 23) in sRGB.
  for (const [own, expected] of [
    [200, 60, 40],
    [217, 42, 23],
  ].entries())
    assert.ok(
      expected.every((level, channel) => Math.abs(level - found[own].colour[channel]) < 5),
      String(found[own].colour),
    );
});

test("a profile of it that cannot be applied gets a note", async (t) => {
  const page = await tools.visit(t, "#time=0&mode=mass&cells=32");
  const { name, buffer } = await stripes(page);
  // Every profile has this signature.
  buffer.write("none", buffer.indexOf("acsp"));
  await give(page, "drop", [{ name, buffer }]);
  assert.match((await ready(page)).notes.join(), /colour profile is damaged/);
});
