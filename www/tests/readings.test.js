/** Scientists' files on the page. tests/cli/readings.rs has the same cases. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { follow, openPanel, ready, settled, useBrowser } from "./browser.js";
import { give } from "./pictures.js";

const tools = useBrowser();
const read = (name) => readFileSync(new URL(`../../tests/readings/${name}`, import.meta.url));
const file = (name) => ({ name: basename(name), buffer: read(name) });
/** Small frames are drawn sooner. */
const SMALL = { viewport: { width: 720, height: 400 } };

async function mapped(page, isVolume) {
  const { points } = JSON.parse(read(isVolume ? "probe3.json" : "probe2.json"));
  return (await page.evaluate((points) => window.brenier.probe(points), points)).mapped.flat();
}

function difference(a, b) {
  return Math.max(...a.map((value, index) => Math.abs(value - b[index])));
}

async function type(page, name, text) {
  await openPanel(page, "file");
  await page.fill(`[name=${name}]`, text);
  await page.press(`[name=${name}]`, "Tab");
}

for (const isVolume of [false, true]) {
  test(`every ${isVolume ? "volume" : "picture"} gives the plain copy's map or its cause`, async (t) => {
    const hash = isVolume ? "mode=mass&onto=ball&cells=8&see-through=0" : "mode=mass&cells=32";
    const page = await tools.visit(t, `#${hash}`, SMALL);
    const solve = async (files) => {
      await give(page, "drop", files.map(file).reverse());
      await ready(page);
      return { map: await mapped(page, isVolume), notes: await page.textContent("#notes") };
    };
    const plains = new Map();
    for (const { files, plain, plain_spacing, note, refusal, within = 5e-3 } of JSON.parse(read("cases.json"))) {
      if (isVolume !== Boolean(plain?.endsWith(".npy"))) continue;
      if (refusal) {
        await give(page, "drop", files.map(file));
        await settled(page);
        assert.ok((await page.textContent("[role=alert]")).includes(refusal), files[0]);
        continue;
      }
      const found = await solve(files);
      const key = `${plain} ${plain_spacing}`;
      if (plain && !plains.has(key)) {
        // A link's spacing waits for the next file, where it has only an example.
        if (plain_spacing) await follow(page, `${hash}&sample=chelsea&spacing=${plain_spacing}`);
        plains.set(key, await solve([plain]));
      }
      const expected = plains.get(key) ?? found;
      assert.ok(note ? found.notes.includes(note) : found.notes === expected.notes, `${files[0]}: ${found.notes}`);
      assert.ok(difference(found.map, expected.map) < within, files[0]);
    }
  });
}

test("the range and the spacing can be typed, stay in the link, and go when an example is chosen", async (t) => {
  const page = await tools.visit(t, "#mode=mass&cells=16&see-through=0", SMALL);
  assert.equal(await page.isVisible("#file-panel"), false);
  assert.equal(await page.getAttribute("#picture", "accept"), null);
  assert.equal(await page.$eval("[name=sample] [value=own]", (option) => option.disabled), true);
  await give(page, "drop", [file("plain.png")]);
  await ready(page);
  await type(page, "range", "0, 127.5");
  await ready(page);
  const clipped = await mapped(page);
  await give(page, "drop", [file("int16.tif")]);
  assert.match((await ready(page)).notes.join(), /-1000 to 1000/, "the range was the first file's");
  await type(page, "range", "-1000,0");
  assert.match((await ready(page)).notes.join(), /-1000 to 0 was scaled/);
  assert.ok(difference(await mapped(page), clipped) < 1e-3);
  await type(page, "range", "5,1");
  assert.match(await page.textContent("[role=alert]"), /lower one first/);

  await give(page, "drop", [file("rgb.npy")]);
  assert.equal((await ready(page)).cells.length, 2);
  await type(page, "spacing", "16,1,1");
  assert.equal((await ready(page)).cells.length, 3);
  assert.match(page.url(), /onto=ball.*spacing=16,1,1/);
  await page.selectOption("[name=sample]", "coffee");
  assert.doesNotMatch(page.url(), /spacing/);
});

test("the decoders are downloaded only for a file that needs them, and a file that claims too much costs nothing", async (t) => {
  const page = await tools.open(t, "", SMALL);
  const addresses = [];
  page.context().on("request", (request) => addresses.push(request.url()));
  await give(page, "drop", [file("plain.png")]);
  const { cost } = await ready(page);
  assert.doesNotMatch(addresses.join(), /decoders/);

  const claim = (sizes) => `NRRD0004\ntype: double\nsizes: ${sizes}\nendian: little\nencoding: gzip\n\n`;
  const zeros = Array(1024).fill(gzipSync(Buffer.alloc(1 << 20)));
  for (const [buffer, cause] of [
    [Buffer.concat([Buffer.from(claim("512 512 512")), ...zeros]), /too large for memory/],
    [Buffer.from(claim("4294967297 4294967297 2")), /200 megapixels/],
    [Buffer.concat(Array(1024).fill(gzipSync("0,1\n".repeat(1 << 18)))), /limit of 300 MB/],
  ]) {
    await page.setInputFiles("#picture", { name: "large", mimeType: "application/octet-stream", buffer });
    await settled(page);
    assert.match(await page.textContent("[role=alert]"), cause);
  }
  assert.match(addresses.join(), /decoders\/brenier_bg.wasm/);
  assert.equal(await page.evaluate(() => window.brenier.report.cost), cost);
});
