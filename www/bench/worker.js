/** Runs a benchmark's own code on the page's solver, for problems that the page cannot be given. */

import { ready } from "../tests/browser.js";

/** In the worker: the source for a picture file's bytes. */
async function sourceOf(library, file) {
  const bitmap = await createImageBitmap(new Blob([Uint8Array.from(file)]), { colorSpaceConversion: "none" });
  const [context, slices] = [new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d"), new library.Slices()];
  context.drawImage(bitmap, 0, 0);
  slices.addImage(context.getImageData(0, 0, bitmap.width, bitmap.height));
  return slices.finish();
}

/** `work` is sent as text. It gets `{ library, memory, sources }` with a source for each file, and `data`. */
export async function inWorker(browser, url, { threads, files, data }, work) {
  const page = await browser.newPage();
  const requested = page.waitForRequest(/threads.*brenier\.js$/);
  await page.goto(`${url}?threads=2`);
  const bindings = (await requested).url();
  await ready(page);
  const start = async ({ bindings, threads, files, data }, sourceOf, work) => {
    const library = await import(bindings);
    const { memory } = await library.default({ module_or_path: new URL("brenier_bg.wasm", bindings) });
    await library.initThreadPool(threads);
    const sources = await Promise.all(files.map((file) => sourceOf(library, file)));
    postMessage(work({ library, memory, sources }, data));
  };
  await page.route("**/bench-worker.js", async (route) =>
    route.fulfill({
      response: await route.fetch({ url: bindings }),
      body: `onmessage = ({ data }) => (${start})(data, ${sourceOf}, ${work}).catch(reportError)`,
    }),
  );
  const result = await page.evaluate(
    (message) =>
      new Promise((resolve, reject) => {
        const handlers = {
          onmessage: ({ data }) => resolve(data),
          onerror: ({ message }) => reject(new Error(message)),
        };
        Object.assign(new Worker("bench-worker.js", { type: "module" }), handlers).postMessage(message);
      }),
    { bindings, threads, files: files.map((file) => [...file]), data },
  );
  await page.close();
  return result;
}
