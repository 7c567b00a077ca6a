/** What a user waits for on the page: from a change or a drop to the sharp, measured result. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";

import { ready, serve } from "../../tests/browser.js";
import { ms, printTable } from "../tables.js";
import { interleaved } from "./rounds.js";

const VIEWPORT = { width: 1366, height: 768 };
/** A page goes on working for a while after its result, as on its thumbnails. */
const REST_MS = 700;
const PHOTOS = ["coffee", "rocket", "chelsea"];
const PAIRS = [
  ["star", "ring"],
  ["word", "two-discs"],
  ["dumbbell", "star"],
];

/** Each change takes the page to the next of its links. */
const CHANGES = {
  "Another photo onto the disc": PHOTOS.map((sample) => `sample=${sample}`),
  "Onto the ball": PHOTOS.map((sample) => `sample=${sample}&onto=ball`),
  "As mass": PHOTOS.map((sample) => `sample=${sample}&mode=mass`),
  "A shape onto a shape": PAIRS.map(([sample, target]) => `mode=shape&sample=${sample}&onto=picture&target=${target}`),
};

/** In the page. Reading a pixel of the result waits until the graphics process has really drawn it. */
async function timed(link) {
  const started = performance.now();
  await new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (document.body.dataset.state === "solving") return;
      observer.disconnect();
      resolve();
    });
    observer.observe(document.body, { attributeFilter: ["data-state"] });
    if (link) location.hash = link;
    else dispatchEvent(new DragEvent("drop", { dataTransfer: window.dropped }));
  });
  const gl = document.querySelector("#result").getContext("webgl2");
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return (performance.now() - started) / 1000;
}

/** In the page: a JPEG of 4000×3000 pixels with a sensor's grain, from an example. */
async function largePhoto(bytes) {
  const context = new OffscreenCanvas(4000, 3000).getContext("2d", { willReadFrequently: true });
  context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0, 4000, 3000);
  const image = context.getImageData(0, 0, 4000, 3000);
  for (let index = 0, seed = 1; index < image.data.length; index++)
    if (index % 4 < 3) image.data[index] += ((seed = (seed * 48271) % 2147483647) % 13) - 6;
  context.putImageData(image, 0, 0);
  const file = new Uint8Array(
    await (await context.canvas.convertToBlob({ type: "image/jpeg", quality: 0.92 })).arrayBuffer(),
  );
  // Chromium writes a profile of sRGB, as many cameras do. Under another name it is skipped.
  const name = file.findIndex((_, first) => String.fromCharCode(...file.subarray(first, first + 11)) === "ICC_PROFILE");
  window.photos = { withProfile: file, plain: file.with(name, 0) };
}

/** In the page. Bytes past its end make it another file each time. */
function prepareDrop([kind, round]) {
  window.dropped = new DataTransfer();
  window.dropped.items.add(new File([window.photos[kind], String(round)], "photo.jpg"));
}

export async function compareWaits(browser, builds) {
  const hosts = await Promise.all(builds.map(({ site }) => serve({ read: (path) => readFile(join(site, path)) })));
  const pages = [];
  for (const { url } of hosts) {
    const page = await browser.newPage({ viewport: VIEWPORT, reducedMotion: "reduce", serviceWorkers: "block" });
    await page.goto(url);
    await ready(page);
    pages.push(page);
  }
  const wait = async (page, link) => {
    await page.bringToFront();
    const seconds = await page.evaluate(timed, link);
    await ready(page);
    const areThumbnailsDrawn = () => document.querySelector("#outlooks[aria-busy=true]")?.checkVisibility() !== true;
    await page.waitForFunction(areThumbnailsDrawn, undefined, { polling: 100 });
    await page.waitForTimeout(REST_MS);
    return seconds;
  };
  const row = (name, { seconds, ratio }) => [name, ...seconds.map(ms), ratio.toFixed(2)];

  const rows = [];
  let product = 1;
  for (const [name, links] of Object.entries(CHANGES)) {
    const waits = pages.map((page) => (round) => wait(page, links.at(round % links.length)));
    const found = await interleaved(waits, { rounds: 9, warm: 3 });
    product *= found.ratio;
    rows.push(row(name, found));
  }
  rows.push(["Their geometric mean", "", "", (product ** (1 / rows.length)).toFixed(2)]);

  const example = [...(await readFile(new URL("../../src/pictures/samples/coffee.jpg", import.meta.url)))];
  for (const page of pages) {
    await wait(page, "onto=disc");
    await page.evaluate(largePhoto, example);
  }
  for (const [kind, name] of Object.entries({
    plain: "A photo of 12 megapixels",
    withProfile: "The same with a profile",
  })) {
    const drops = pages.map((page) => (round) => page.evaluate(prepareDrop, [kind, round]).then(() => wait(page)));
    rows.push(row(name, await interleaved(drops, { rounds: 9, warm: 1 })));
  }
  printTable(["On the page", "Now", "The release", "Ratio"], rows);
  await Promise.all(pages.map((page) => page.close()));
  for (const host of hosts) host.close();
}
