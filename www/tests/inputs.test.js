import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { PNG } from "pngjs";

import { follow, ready, settled, useBrowser } from "./browser.js";
import { assertQuarters, assertRound, canvasPixels, give, pixelAt, png, quarters } from "./pictures.js";
import { seededPicker } from "./seeded.js";

const tools = useBrowser();
const FILES = new URL("../../tests/files/", import.meta.url);
const file = (name) => ({ name, buffer: readFileSync(new URL(name, FILES)) });
const REFUSALS = {
  "bad-cut.png": /cut short/,
  "bad-cut.jpg": /cut short/,
  "bad-empty.png": /is empty/,
  "bad-huge.png": /200 megapixels/,
  "bad-phone.heic": /HEIC.*JPEG/,
};

test("every format gives the plain picture's map or is named", async (t) => {
  const page = await tools.visit(t, "#mode=mass&cells=48");
  const map = async (name) => {
    await give(page, "drop", [file(name)]);
    await settled(page);
    return (
      await page.evaluate(() =>
        window.brenier.probe([
          [0, 0],
          [-0.5, 0.3],
          [0.5, -0.3],
        ]),
      )
    ).mapped.flat();
  };
  const plain = await map("plain.png");
  for (const name of readdirSync(FILES).filter((name) => name !== "README.md")) {
    const found = await map(name);
    assert.match(await page.textContent("[role=alert]"), REFUSALS[name] ?? /^$/, name);
    assert.ok(Math.hypot(...found.map((value, index) => value - plain[index])) < 6e-3, name);
  }
  assert.equal(await page.evaluate(() => window.ranScript), undefined);
});

test("a 24-megapixel photo works without a canvas of over 16", async (t) => {
  const page = await tools.open(t);
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (...details) {
      return this.width * this.height > 16e6 ? null : getContext.apply(this, details);
    };
  });
  const [width, height] = [5712, 4284];
  const data = Buffer.alloc(width * height).fill(255, 0, (width * height) / 2);
  const buffer = PNG.sync.write(
    { width, height, data },
    { colorType: 0, inputColorType: 0, inputHasAlpha: false, filterType: 0 },
  );
  await page.setInputFiles("#picture", { name: "large.png", mimeType: "image/png", buffer });
  await ready(page);
  const disc = await canvasPixels(page);
  assertRound(disc);
  assert.deepEqual([pixelAt(disc, 0, 0.1)[0], pixelAt(disc, 0, -0.1)[0]], [255, 0]);
});

test("a black logo on nothing stays transparent and gets a hint, and a thread of a picture is refused", async (t) => {
  const page = await tools.visit(t, "#mode=mass&cells=48");
  await give(page, "drop", [png("logo.png", 32, 32, (x, y) => [0, 0, 0, Math.hypot(x, y) < 0.5 ? 255 : 0])]);
  await ready(page);
  assert.match(await page.textContent("#notes"), /dark heavy/);
  assert.equal(pixelAt(await canvasPixels(page), 0.8, 0)[3], 0);
  await give(page, "drop", [png("thread.png", 3000, 1, () => [0, 0, 0])]);
  await page.waitForSelector("[role=alert]:text('aspect ratio')");
  await give(page, "drop", []);
  await page.waitForSelector("[role=alert]:text('paste')");
});

test("slight noise in canvas read-back is tolerated, and scrambling is explained", async (t) => {
  const page = await tools.open(t);
  await page.evaluate(() => {
    const { getImageData } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.getImageData = function (...area) {
      const image = getImageData.apply(this, area);
      image.data.forEach(
        (value, index) => (image.data[index] = index % 28 === 1 ? value ^ (window.noise ?? 1) : value),
      );
      return image;
    };
  });
  await give(page, "drop", [quarters]);
  await ready(page);
  assertQuarters(await canvasPixels(page));
  await page.evaluate(() => (window.noise = 128));
  await give(page, "drop", [file("plain.png")]);
  await page.waitForSelector("[role=alert]:text('scrambles')");
});

test("any link ends in a result or a message", async (t) => {
  const [page, pick] = [await tools.visit(t), seededPicker()];
  const names = [
    "onto",
    "mode",
    "cells",
    "centre",
    "rounds",
    "lesson",
    "region",
    "overlays",
    "time",
    "turn",
    "rival",
    "__proto__",
    "%",
  ];
  const values = [
    "",
    "0",
    "1",
    "2",
    "-1",
    "1e999",
    "NaN",
    "0.5,0.5",
    "0,0,0",
    ",",
    "picture",
    "grid",
    "knothe",
    "%E0%A4",
    "constructor",
  ];
  for (let link = 0; link < 40; link++) {
    await page.goto(`${tools.host.url}#${[0, 1, 2].map(() => `${pick(names)}=${pick(values)}`).join("&")}`);
    await settled(page);
    assert.doesNotMatch(await page.textContent("[role=alert]"), /undefined|unexpected|invalid type/, page.url());
  }
});

test("200 rapid changes end on the right result, and memory levels off", async (t) => {
  const [page, pick] = [await tools.open(t), seededPicker()];
  const pictures = [file("plain.png"), png("wide.png", 900, 300, (x) => [0, x > 0 ? 255 : 0, 0]), quarters];
  const hashes = [
    "onto=ball",
    "mode=mass",
    "mode=mass&onto=square&contrast=30",
    "rounds=1&centre=0.3,0",
    "onto=picture",
    "mode=mass&onto=ball",
  ];
  const burst = async () => {
    for (let change = 0; change < 100; change++) {
      if (change % 4 === 0) await give(page, "drop", [pick(pictures)]);
      else await page.evaluate((hash) => (location.hash = hash), pick(hashes));
      await page.waitForTimeout(pick([0, 0, 5, 60]));
    }
    await give(page, "drop", [quarters]);
    await follow(page, "mode=mass&onto=ball&time=0.9");
    assert.equal((await follow(page, "onto=disc")).cost.toFixed(5), "0.00926");
    assertQuarters(await canvasPixels(page));
    return page.evaluate(() => window.brenier.memoryBytes());
  };
  // A burst may cancel the largest solve every time. Its memory is no leak, so each solve first runs to its end.
  await give(page, "drop", [pictures[0]]);
  for (const hash of hashes) await follow(page, hash);
  const [first, second] = [await burst(), await burst()];
  t.diagnostic(`${first >> 20} MB, then ${second >> 20} MB`);
  assert.ok(second < 1.5 * first && second < 256 * 2 ** 20);
});
