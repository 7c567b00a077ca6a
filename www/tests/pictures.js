/** Pictures to give the page, and ways to look at what it shows. */

import assert from "node:assert/strict";

import { PNG } from "pngjs";

/** `colour` gets x and y from −1 to 1, with y up. */
export function png(name, width, height, colour) {
  const image = new PNG({ width, height });
  for (let index = 0; index < width * height; index++) {
    const [column, row] = [index % width, Math.floor(index / width)];
    const [red, green, blue, alpha = 255] = colour((2 * column + 1) / width - 1, 1 - (2 * row + 1) / height);
    image.data.set([red, green, blue, alpha], 4 * index);
  }
  return { name, mimeType: "image/png", buffer: PNG.sync.write(image) };
}

const QUARTERS = [
  { x: -1, y: 1, colour: [255, 0, 0] },
  { x: 1, y: 1, colour: [0, 255, 0] },
  { x: -1, y: -1, colour: [0, 0, 255] },
  { x: 1, y: -1, colour: [255, 255, 0] },
];

export const quarters = png(
  "quarters.png",
  128,
  128,
  (x, y) => QUARTERS.find((own) => own.x * x > 0 && own.y * y > 0).colour,
);

/** Sends files to the page in a "drop" or "paste" event. */
export function give(page, type, files, selector = "body") {
  const contents = files.map(({ name, buffer }) => ({ name, base64: buffer.toString("base64") }));
  return page.evaluate(
    ([type, contents, selector]) => {
      const data = new DataTransfer();
      for (const { name, base64 } of contents)
        data.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      document
        .querySelector(selector)
        .dispatchEvent(type === "drop" ? new DragEvent(type, options) : new ClipboardEvent(type, options));
    },
    [type, contents, selector],
  );
}

export async function canvasPixels(page, selector = "#result") {
  const address = await page.$eval(selector, (canvas) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(address.split(",")[1], "base64"));
}

/** The same at one small size, whatever the canvas's own. */
export async function smallPixels(page, selector) {
  const data = await page.$eval(selector, (canvas) => {
    const context = Object.assign(new OffscreenCanvas(48, 48).getContext("2d"), { imageSmoothingQuality: "high" });
    context.drawImage(canvas, 0, 0, 48, 48);
    return [...context.getImageData(0, 0, 48, 48).data];
  });
  return { width: 48, height: 48, data };
}

export function pixelAt({ width, height, data }, x, y) {
  const index = 4 * (Math.floor(((1 - y) * height) / 2) * width + Math.floor(((1 + x) * width) / 2));
  return [...data.subarray(index, index + 4)];
}

/** Each pixel with its distance from the middle, where the frame's half-side is 1. */
export function* pixelsOf({ width, data }) {
  for (let index = 0; index < data.length / 4; index++) {
    const radius = Math.hypot((2 * (index % width) + 1) / width - 1, (2 * Math.floor(index / width) + 1) / width - 1);
    yield { radius, pixel: data.subarray(4 * index, 4 * index + 4) };
  }
}

/** The share of the unit disc that pixels of some kind cover. */
export function shareOfDisc(image, counts) {
  return [...pixelsOf(image)].filter(({ pixel }) => counts(pixel)).length / ((Math.PI / 4) * image.width ** 2);
}

/** In the frame's half-sides. The rest of the frame is for its shadow. */
export const BALL_RADIUS = 1 / 1.18;

/** A whole disc: no hole inside, nothing outside but a ball's shadow, and a soft rim. */
export function assertRound(image, size = 1) {
  let soft = 0;
  for (const { radius: inFrame, pixel } of pixelsOf(image)) {
    const radius = inFrame / size;
    if (size < 1 && pixel[3] < 128 && pixel[0] + pixel[1] + pixel[2] === 0 && radius > 1) continue;
    if (radius < 0.975) assert.equal(pixel[3], 255, `a hole at radius ${radius}`);
    if (radius > 1.02) assert.equal(pixel[3], 0, `a stray pixel at radius ${radius}`);
    if (pixel[3] > 0 && pixel[3] < 255) soft += 1;
  }
  assert.ok(soft > 2 * size * image.width, "the rim is jagged");
}

export function assertQuarters(image) {
  for (const { x, y, colour } of QUARTERS) {
    for (const [across, up] of [
      [0.15, 0.15],
      [0.45, 0.45],
      [0.7, 0.15],
      [0.15, 0.7],
    ]) {
      const found = pixelAt(image, x * across, y * up).slice(0, 3);
      // A ball is shaded, so only which channels are lit counts.
      assert.deepEqual(
        found.map((channel) => channel > 100),
        colour.map(Boolean),
        `at ${x * across}, ${y * up}`,
      );
    }
  }
}

/** Drags through points of a pane, given from −1 to 1 with y up. `{ release: false }` may follow them. */
export async function drag(page, selector, ...given) {
  const points = given.filter(Array.isArray);
  await page.locator(selector).scrollIntoViewIfNeeded();
  const box = await page.locator(selector).boundingBox();
  const moveTo = ([x, y], steps) =>
    page.mouse.move(box.x + ((1 + x) * box.width) / 2, box.y + ((1 - y) * box.height) / 2, { steps });
  await moveTo(points[0], 1);
  await page.mouse.down();
  for (const point of points.slice(1)) await moveTo(point, 6);
  if (given.at(-1).release !== false) await page.mouse.up();
}

/** Each time that WebGL2 begins a frame in a canvas, adds what `note` returns to `window.frameNotes`. */
export function watchFrames(page, id, note = () => null) {
  return page.evaluate(`{
    const { clear } = WebGL2RenderingContext.prototype;
    window.frameNotes = [];
    WebGL2RenderingContext.prototype.clear = function (mask) {
      if (this.canvas.id === "${id}" && mask & this.DEPTH_BUFFER_BIT) window.frameNotes.push((${note})());
      clear.call(this, mask);
    };
  }`);
}

/** The mean difference of two pictures of one size, in levels from 0 to 255, with alpha multiplied in. */
export function meanDifference(first, second) {
  assert.equal(first.width, second.width);
  const level = ({ data }, index) => (index % 4 === 3 ? data[index] : (data[index] * data[index | 3]) / 255);
  let sum = 0;
  for (let index = 0; index < first.data.length; index++) sum += Math.abs(level(first, index) - level(second, index));
  return sum / first.data.length;
}
