/** Usage: points.js RESULTS.jsonl. Adds Chromium's times to those of benches/points.rs and its peers, and prints tables. */

import { readFileSync } from "node:fs";

import { launch } from "../tests/browser.js";
import { ms, printTable, times } from "./tables.js";
import { inWorker } from "./worker.js";

const cases = readFileSync(process.argv[2], "utf8").trim().split("\n").map(JSON.parse);
const camera = readFileSync(new URL("../../tests/references/camera.png", import.meta.url));

/** The median of five runs, after two in which the browser optimises the wasm. */
function time({ library, sources: [source] }, { sources, targets, sites }) {
  const seconds = Array.from({ length: 7 }, () => {
    const started = performance.now();
    const result = sites ? source.cells({ contrast: 10 }, sites) : library.planPoints({ sources, targets });
    if (!result.converged) throw new Error("It did not converge.");
    return (performance.now() - started) / 1000;
  });
  return seconds.slice(2).sort((a, b) => a - b)[2];
}

/** Weights count only up to a constant. */
function disagreement({ result, peer }) {
  if (!result.weights) return Math.abs(result.cost / peer.cost - 1);
  const gaps = result.weights.map((weight, site) => weight - peer.weights[site]);
  return Math.max(...gaps) - Math.min(...gaps);
}

const [browser, rows] = [await launch(), []];
for (const own of cases.filter(({ peer }) => peer)) {
  const { name, kind, seconds, peer } = own;
  const page = await inWorker(browser, { threads: 1, files: [camera], data: own }, time);
  rows.push([
    `${kind === "match" ? "1,000 points" : "5,000 cells"}, ${name}`,
    ...[...seconds, page].map(ms),
    `${peer.name}: ${ms(peer.seconds)}`,
    ...[seconds[0], page].map((ours) => times(peer.seconds / ours)),
    disagreement(own).toExponential(0),
  ]);
}
await browser.close();
printTable(
  ["Case", "Native, 1", "Native, all", "Chromium, 1", "Peer", "Over native, 1", "Over Chromium, 1", "Disagreement"],
  rows,
);

const stipples = cases.filter(({ kind }) => kind === "stipple");
printTable(
  ["Stipple", "Points", "Native, 1", "Native, all", "Over a tenth of the points, 1", "All"],
  stipples.map(({ name, points, seconds }) => {
    const fewer = stipples.find((own) => own.name === name && 10 * own.points === points);
    return [
      name,
      points,
      ...seconds.map(ms),
      ...seconds.map((own, at) => (fewer ? times(own / fewer.seconds[at]) : "")),
    ];
  }),
);
