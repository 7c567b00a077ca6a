/** The installed package in a page: built by Vite, under its dev server, and plain. */

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";

import { build, createServer } from "vite";

import { ISOLATION, serve, until, useBrowser } from "../browser.js";
import { launchWebKit } from "../webkit.js";
import { assertAgrees, examplesIn, hill, newProject, PHOTO } from "./project.js";

const tools = useBrowser();
const { command, folder, path, write } = newProject();
const VITE = { root: folder, configFile: false, logLevel: "error" };
const [EXAMPLE] = examplesIn("docs/javascript.md", "html");

write("a.npy", hill(18, 14));
write("b.npy", hill(36, 24));
copyFileSync(PHOTO, path("photo.png"));
const expected = {
  free: (await command("warp photo.png")).cost,
  mass: (await command("warp photo.png --mode mass")).cost,
  distance: (await command("distance a.npy b.npy")).distances[0][1],
};

const script = (from) => `
  import { distance, flow, threadCount, transport } from "${from}";
  ${hill}
  async function work() {
    const bitmap = await createImageBitmap(await (await fetch(new URL("./photo.png", import.meta.url))).blob());
    const context = Object.assign(document.createElement("canvas"), { width: bitmap.width, height: bitmap.height }).getContext("2d");
    context.drawImage(bitmap, 0, 0);
    const photo = context.getImageData(0, 0, bitmap.width, bitmap.height);
    let steps = 0;
    const [free, mass] = await Promise.all([transport(photo, "disc"), transport(photo, "disc", { mode: "mass", onProgress: () => steps++ })]);
    const aborted = await flow(photo, { steps: 10000, cells: 1024, signal: AbortSignal.timeout(200) }).catch(({ kind }) => kind);
    return {
      costs: { free: free.report.cost, mass: mass.report.cost, distance: await distance(hill(18, 14), hill(36, 24)) },
      facts: { aborted, hasProgress: steps > 0, drawsImageData: (await mass.draw({ size: 32 })) instanceof ImageData },
      threads: await threadCount(),
      cores: Math.min(navigator.hardwareConcurrency, 8),
    };
  }
  work().then((found) => (window.found = found), (error) => (window.found = { error: String(error) }));`;
const markup = (from) => `<!doctype html><link rel="icon" href="data:,"><script type="module">${script(from)}</script>`;
write("index.html", markup("brenier"));
write("plain.html", markup("./node_modules/brenier/index.js"));
write("example.html", `${EXAMPLE}<link rel="icon" href="data:,">`);

async function host(t, options, root = folder) {
  const served = await serve({ read: (name) => readFile(join(root, name)), ...options });
  t.after(served.close);
  return served.url;
}

async function assertWorks(page, address, hasThreads) {
  await page.goto(address);
  const { error, costs, facts, threads, cores } = await until(() => page.evaluate(() => window.found), "the results");
  assert.equal(error, undefined);
  for (const name of Object.keys(expected)) assertAgrees(costs[name], expected[name], name);
  assert.deepEqual(facts, { aborted: "cancelled", hasProgress: true, drawsImageData: true });
  assert.equal(threads, hasThreads ? cores : 1);
}

test("a Vite build runs with threads, under any path", async (t) => {
  await build({ ...VITE, base: "./" });
  const page = await tools.newPage(t);
  await assertWorks(page, await host(t, { base: "/course/" }, path("dist")), true);
  assert.ok(page.workers().length > 1, "the solver's worker and its pool");
});

test("Vite's dev server runs it with threads", async (t) => {
  const server = await createServer({ ...VITE, server: { host: "127.0.0.1", port: 0, headers: ISOLATION } });
  const page = await tools.newPage(t);
  t.after(() => server.close());
  await assertWorks(page, (await server.listen()).resolvedUrls.local[0], true);
});

test("a plain page runs it without threads, also from another origin", async (t) => {
  const elsewhere = await host(t, { headers: { "Access-Control-Allow-Origin": "*" } });
  write("elsewhere.html", markup(`${elsewhere}node_modules/brenier/index.js`));
  const [page, address] = [await tools.newPage(t), await host(t, { headers: {} })];
  await assertWorks(page, `${address}plain.html`, false);
  await assertWorks(page, `${address}elsewhere.html`, false);
});

test(
  "a plain page runs it with threads in WebKit",
  { skip: !process.env.WEBKIT && "WebKitGTK was not found" },
  async (t) => {
    await assertWorks(await launchWebKit(t), `${await host(t)}plain.html`, true);
  },
);

test("the manual's page has under fifty lines, and its word fills the disc", async (t) => {
  assert.ok(EXAMPLE.trim().split("\n").length < 50);
  const page = await tools.newPage(t);
  await page.goto(`${await host(t, { headers: {} })}example.html`);
  await page.getByText(/^The distance is 0\.\d+/).waitFor({ timeout: 60_000 });
  const covered = () =>
    page.$eval("canvas", (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, 300, 300);
      return data.filter((level, at) => at % 4 === 3 && level > 127).length / 300 ** 2;
    });
  assert.ok((await covered()) < 0.6);
  for (const time of ["0.6", "0.8", "1"]) await page.fill("input", time);
  await until(async () => Math.abs((await covered()) - Math.PI / 4) < 0.03, "the disc");
});
