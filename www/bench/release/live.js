/** How many frames of a test camera get a map of their own, against a bare quad that shows the same camera. */

import { readFileSync } from "node:fs";

import { PNG } from "pngjs";

import { follow, launch, ready, serve } from "../../tests/browser.js";
import { testCamera, watchReports } from "../../tests/camera.js";
import { seededPicker } from "../../tests/seeded.js";
import { installCounter, quadRate } from "../quad.js";
import { referencePath } from "../references.js";
import { median, printTable } from "../tables.js";

const VIEWPORT = { width: 1366, height: 768 };
const CAMERA = { width: 640, height: 480, frames: 60 };
const ROUNDS = 3;
const ROUND_MS = 4000;

const CASES = {
  "As mass onto the disc": "mode=mass",
  "As mass onto a picture": "onto=picture",
  "As mass onto a shape": "mode=mass&contrast=inf&onto=picture&target=star&relight=false",
  "As mass onto the ball": "mode=mass&onto=ball",
  "Free movement onto the disc": "onto=disc",
  "Free movement onto the ball": "onto=ball",
};

/** The photo `camera` at three times its size, which circles by up to ten pixels a frame, with a sensor's noise. */
function circling() {
  const photo = PNG.sync.read(readFileSync(referencePath("camera.png")));
  const [pick, noise] = [seededPicker(), [-6, -4, -2, 0, 2, 4, 6]];
  return testCamera(CAMERA, (column, row, frame) => {
    const angle = (2 * Math.PI * frame) / CAMERA.frames;
    const [x, y] = [column + 60 + 60 * Math.cos(angle), row + 130 + 100 * Math.sin(angle)];
    return photo.data[4 * (Math.floor(y / 3) * photo.width + Math.floor(x / 3))] + pick(noise);
  });
}

async function liveRate(page) {
  await page.bringToFront();
  await page.click("#camera");
  await page.waitForSelector("#status:text('live,')");
  // The grid and the drawing find their pace first.
  await page.waitForTimeout(2000);
  await page.evaluate(watchReports);
  const frames = await page.evaluate((duration) => window.frameRate("result", (own) => own < duration), ROUND_MS);
  const reports = await page.evaluate(() => window.reports);
  await page.click("#stop");
  await ready(page);
  return { frames, maps: (1000 * reports.length) / ROUND_MS, reports };
}

export async function compareLive() {
  const [browser, host] = [await launch(undefined, circling()), await serve()];
  const context = await browser.newContext({ viewport: VIEWPORT, reducedMotion: "reduce", serviceWorkers: "block" });
  await context.addInitScript(installCounter);
  const [page, bare] = [await context.newPage(), await context.newPage()];
  // Only a secure page gets the camera.
  await bare.route("**/bare", (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }));
  await bare.goto(`${host.url}bare`);
  await page.goto(host.url);
  const rows = [];
  for (const [name, link] of Object.entries(CASES)) {
    await follow(page, link);
    const [size, rounds] = [await page.$eval("#result", (own) => own.clientWidth), []];
    while (rounds.length < ROUNDS)
      rounds.push({ ...(await liveRate(page)), quad: await quadRate(bare, { size, side: size, showsCamera: true }) });
    const of = (pick) => median(rounds.map(pick));
    const reports = rounds.flatMap((round) => round.reports);
    const worst = Math.max(...reports.map((report) => report.mass_error));
    rows.push([
      name,
      reports.at(-1)?.cells.join("×") ?? "",
      ...[of(({ frames }) => frames), of(({ maps }) => maps), of(({ quad }) => quad)].map((rate) => rate.toFixed(1)),
      of(({ frames, quad }) => frames / quad).toFixed(2),
      reports.length > 0 ? `${(100 * worst).toFixed(2)}%` : "",
    ]);
  }
  printTable(["Live", "Cells", "Frames a second", "New maps", "The quad's", "Ratio", "Worst `mass_error`"], rows);
  await browser.close();
  host.close();
}
