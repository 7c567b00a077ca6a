/** Usage: main.js RESULTS.jsonl. Adds Chromium's times to the native and the peers' ones, and prints tables. */

import { readFileSync } from "node:fs";
import { cpus } from "node:os";

import { launch, serve } from "../tests/browser.js";
import { measure } from "./page.js";
import { ms, printTable, times } from "./tables.js";

const cases = JSON.parse(readFileSync(new URL("../../benches/cases.json", import.meta.url)));
const lines = readFileSync(process.argv[2], "utf8").trim().split("\n").map(JSON.parse);

const [browser, host] = [await launch(), await serve()];
const results = {};
for (const problem of cases) {
  const native = lines.filter(({ name }) => name === problem.name);
  if (native.length === 0) continue;
  const page = [];
  for (const { threads } of native) page.push(await measure(browser, host.url, problem, threads));
  results[problem.name] = { native, page };
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Chromium ${browser.version()}\n`);
await browser.close();
host.close();

const error = (run) => run.error?.toExponential(1) ?? "";

printTable(
  [
    "Case",
    "Error",
    "Native, 1",
    "Native, all",
    "Chromium, 1",
    "Chromium, all",
    "Until shown",
    "Chromium / native",
    "Native MB",
    "Wasm MB",
  ],
  Object.entries(results).map(([name, { native, page }]) => [
    name,
    error(page[0]) || error(native[0]),
    ...[native, page].flatMap((runs) => runs.slice(0, 2).map((run) => ms(run.seconds))),
    ms(page[1].shown),
    times(page[0].seconds / native[0].seconds),
    ...[native, page].map((runs) => Math.round(Math.max(...runs.slice(0, 2).map((run) => run.bytes)) / 2 ** 20)),
  ]),
);

const peers = lines.filter((line) => !line.threads && !line.case);
printTable(
  ["Peer on `camera`", "Map error", "One core"],
  peers.map((peer) => [peer.name, error(peer), ms(peer.seconds)]),
);

printTable(
  ["Case", "Peer's best", "Its error", "One core", "Over Chromium, 1", "Over Chromium, all"],
  lines
    .filter((line) => line.case)
    .map((peer) => [
      peer.case,
      peer.name,
      error(peer) || "none in a minute",
      ms(peer.seconds),
      ...results[peer.case].page.slice(0, 2).map((run) => (peer.seconds ? times(peer.seconds / run.seconds) : "")),
    ]),
);

const pysdot = peers.find(({ name }) => name === "pysdot 128²");
const quotient =
  (over, under, field = "seconds") =>
  (runs) =>
    runs(over)?.[0][field] / runs(under)?.[0][field];
const gain = (name) => (runs) => runs(name)?.[0].seconds / runs(name)?.[1].seconds;
const PAIRS = cases.map(({ name }) => name).filter((name) => name.startsWith("shapes "));
const RATIOS = {
  "pysdot 128² over mass 128², one thread": (runs) => pysdot?.seconds / runs("mass 128²")?.[0].seconds,
  "One thread over all, mass 256²": gain("mass 256²"),
  "Time, 512² over 160² (10.1× the unknowns)": quotient("mass 512²", "mass 160²"),
  "Memory, 512² over 160²": quotient("mass 512²", "mass 160²", "bytes"),
  "Time, 64³ over 29³ (9.7× the unknowns)": quotient("mass 64³", "mass 29³"),
  "Memory, 64³ over 29³": quotient("mass 64³", "mass 29³", "bytes"),
  ...Object.fromEntries(
    ["one thread", "all threads"].map((threads, index) => [
      `The slowest pair of shapes over mass 256², ${threads}`,
      (runs) => Math.max(...PAIRS.map((name) => runs(name)?.[index].seconds)) / runs("mass 256²")?.[index].seconds,
    ]),
  ),
  "One thread over all, the pair of shapes that gains least": (runs) =>
    Math.min(...PAIRS.map((name) => gain(name)(runs))),
  "Time, sinkhorn 1024² over 324² (10× the cells)": quotient("sinkhorn 1024²", "sinkhorn 324²"),
  "Memory, sinkhorn 1024² over 324²": quotient("sinkhorn 1024²", "sinkhorn 324²", "bytes"),
  "Time, sinkhorn 96³ over 45³ (9.7× the cells)": quotient("sinkhorn 96³", "sinkhorn 45³"),
  "Memory, sinkhorn 96³ over 45³": quotient("sinkhorn 96³", "sinkhorn 45³", "bytes"),
  ...Object.fromEntries(
    cases
      .filter(({ crowded }) => crowded)
      .map(({ name }) => [
        `Four threads to a core over one, ${name}`,
        (runs) => runs(name)?.[2].seconds / runs(name)?.[1].seconds,
      ]),
  ),
  "Cold solve over a move of the brush": quotient("mass 256²", "brush, 20 moves"),
  "Cold solve over a whole stroke at once": quotient("mass 256²", "brush, 1 move"),
};
const ratios = Object.entries(RATIOS).map(([name, ratio]) => [
  name,
  ...["native", "page"].map((side) => ratio((key) => results[key]?.[side])),
]);
printTable(
  ["Ratio", "Native", "Chromium"],
  ratios.filter((row) => row[1]).map(([name, ...values]) => [name, ...values.map(times)]),
);
