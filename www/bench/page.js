/** Times one benchmark case on the real page. */

import { readFileSync } from "node:fs";

import { follow, ready } from "../tests/browser.js";
import { missesOf, referenceOf, referencePath, rootMeanSquare } from "./references.js";
import { inWorker } from "./worker.js";

const LEAST_RUNS = 4;
/** The browser is still optimising the wasm during the first four or five solves. */
const LEAST_MS = 10_000;
/** The browser goes on painting the last result for a while, on the cores that the next solve needs. */
const REST_MS = 250;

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

/** As in benches/warp.rs. */
async function mapError(page, name, isMean) {
  const reference = referenceOf(name);
  const misses = missesOf(reference, await page.evaluate((points) => window.brenier.probe(points), reference.points));
  return isMean ? misses.reduce((sum, miss) => sum + miss) / misses.length : rootMeanSquare(misses);
}

/** The page blends only its own shapes, so this calls the same solver in a worker of its own. */
function measureBlend(browser, names, threads) {
  const files = names.map((name) => readFileSync(referencePath(`${name}.png`)));
  return inWorker(browser, { threads, files, data: LEAST_MS }, ({ library, memory, sources }, leastMs) => {
    const [job, seconds] = [new library.BlendJob(), []];
    for (const source of sources) job.add(source);
    for (const started = performance.now(); performance.now() - started < leastMs;) {
      const blend = job.solve(new Float64Array(sources.length).fill(1), {});
      seconds.push(blend.report().seconds);
      blend.free();
    }
    return { seconds: Math.min(...seconds), bytes: memory.buffer.byteLength };
  });
}

export async function measure(
  browser,
  url,
  { picture, onto = "picture", target, blend, settings, reference, moves },
  threads,
) {
  if (blend) return measureBlend(browser, blend, threads);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: "reduce" });
  await page.goto(`${url}?threads=${threads}`);
  await page.setInputFiles("#picture", referencePath(`${picture}.png`));
  await page.waitForURL(/sample=own/);
  if (target) {
    await page.setInputFiles("#target-picture", referencePath(`${target}.png`));
    await page.waitForURL(/target=own/);
  }
  const hash = new URLSearchParams({ ...settings, onto, ...(target && { target: "own" }) }).toString();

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
    error: reference && (await mapError(page, reference, Boolean(target))),
    bytes: await page.evaluate(() => window.brenier.memoryBytes()),
  };
  await page.close();
  return result;
}
