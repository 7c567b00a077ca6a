/** Runs a benchmark's own code on a site's solver, in a worker beside an empty page. */

import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";

import { DIST, serve } from "../tests/browser.js";

/** In the worker: the source for a picture file's bytes. */
async function sourceOf(library, file) {
  const bitmap = await createImageBitmap(new Blob([Uint8Array.from(file)]), { colorSpaceConversion: "none" });
  const [context, slices] = [new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d"), new library.Slices()];
  context.drawImage(bitmap, 0, 0);
  slices.addImage(context.getImageData(0, 0, bitmap.width, bitmap.height));
  return slices.finish();
}

/** In the worker. */
async function start({ bindings, threads, files }, sourceOf) {
  const library = await import(bindings);
  const { memory } = await library.default({ module_or_path: new URL("brenier_bg.wasm", bindings) });
  await library.initThreadPool(threads);
  const sources = await Promise.all(files.map((file) => sourceOf(library, file)));
  onmessage = ({ data: { work, data } }) => postMessage(eval(work)({ library, memory, sources }, data));
  postMessage("started");
}

/** In the page. */
function ask(message) {
  window.worker ??= new Worker("bare.js", { type: "module" });
  return new Promise((resolve, reject) => {
    window.worker.onmessage = ({ data }) => resolve(data);
    window.worker.onerror = ({ message }) => reject(new Error(message));
    window.worker.postMessage(message);
  });
}

/** `run(work, data)` sends `work` as text. It gets `{ library, memory, sources }` with a source for each file, and `data`. */
export async function openWorker(browser, { site = DIST, threads, files }) {
  const bare = {
    "/index.html": "<!doctype html>",
    "/bare.js": `onmessage = ({ data }) => (${start})(data, ${sourceOf}).catch(reportError)`,
  };
  const host = await serve({ read: (path) => bare[path] ?? readFile(join(site, path)) });
  const solver = readdirSync(join(site, "assets")).find((name) => name.startsWith("solver-") && !name.includes("."));
  const page = await browser.newPage();
  await page.goto(host.url);
  const bindings = `${host.url}assets/${solver}/threads/brenier.js`;
  await page.evaluate(ask, { bindings, threads, files: files.map((file) => [...file]) });
  return {
    run: (work, data) => page.evaluate(ask, { work: `(${work})`, data }),
    close: () => page.close().finally(host.close),
  };
}

/** The same for one piece of work. */
export async function inWorker(browser, { data, ...options }, work) {
  const worker = await openWorker(browser, options);
  return worker.run(work, data).finally(worker.close);
}
