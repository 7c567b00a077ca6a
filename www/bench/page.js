/** Times one benchmark case on the real page. */

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { follow, ready } from "../tests/browser.js";

const LEAST_RUNS = 4;
/** The browser is still optimising the wasm during the first four or five solves. */
const LEAST_MS = 10_000;
/** The browser goes on painting the last result for a while, on the cores that the next solve needs. */
const REST_MS = 250;

const referencePath = (file) => fileURLToPath(new URL(`../../tests/references/${file}`, import.meta.url));

/** Does something in the page, and times it until the result is drawn and measured. */
function timed(page, action, argument) {
  return page.evaluate(
    ([action, argument]) =>
      new Promise((resolve) => {
        const started = performance.now();
        const observer = new MutationObserver(() => {
          if (document.body.dataset.state === "solving") return;
          observer.disconnect();
          resolve({ seconds: window.brenier.report.seconds, shown: (performance.now() - started) / 1000 });
        });
        observer.observe(document.body, { attributeFilter: ["data-state"] });
        if (action === "follow") location.hash = argument;
        else window.brenier.paint(argument);
      }),
    [action, argument],
  );
}

/** The mean times of a brush stroke's moves. */
async function timedStroke(page, moves) {
  const mean = { seconds: 0, shown: 0 };
  for (let index = 0; index < moves; index++) {
    const [from, to] = [index, index + 1].map((end) => [-0.3 + (0.6 * end) / moves, -0.3]);
    const move = await timed(page, "paint", { from, to, radius: 0.14 });
    for (const field in mean) mean[field] += move[field] / moves;
  }
  return mean;
}

async function mapError(page, name) {
  const { points, mapped } = JSON.parse(readFileSync(referencePath(`${name}.json`)));
  const found = (await page.evaluate((points) => window.brenier.probe(points), points)).mapped.flat();
  return Math.sqrt(mapped.flat().reduce((sum, value, index) => sum + (value - found[index]) ** 2, 0) / points.length);
}

export async function measure(browser, url, { picture, onto, settings, reference, moves }, threads) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(`${url}?threads=${threads}`);
  await page.setInputFiles("#picture", referencePath(`${picture}.png`));
  await page.waitForURL(/sample=own/);
  const hash = new URLSearchParams({ ...settings, onto }).toString();

  const runs = [];
  for (const started = performance.now(); runs.length < LEAST_RUNS || performance.now() - started < LEAST_MS;) {
    // Another problem in between leaves nothing to start from.
    await page.evaluate(() => window.brenier.paint("clear"));
    await follow(page, "onto=square&rounds=1&cells=2");
    await page.waitForTimeout(REST_MS);
    const cold = await timed(page, "follow", hash);
    runs.push(moves ? await timedStroke(page, moves) : cold);
    await ready(page);
  }
  const result = {
    seconds: Math.min(...runs.map((run) => run.seconds)),
    shown: Math.min(...runs.map((run) => run.shown)),
    error: reference && (await mapError(page, reference)),
    bytes: await page.evaluate(() => window.brenier.memoryBytes()),
  };
  await page.close();
  return result;
}
