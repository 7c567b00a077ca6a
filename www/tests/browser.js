/** Serves the built site and drives it in Chromium. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** A static host on a free port. `read` may replace what a path holds. */
export async function serve({ headers = ISOLATION, base = "/", read = (path) => readFile(join(DIST, path)) } = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const path = normalize(`/${pathname.slice(base.length) || "index.html"}`);
    const content = pathname.startsWith(base) ? await Promise.resolve(read(path)).catch(() => null) : null;
    response.writeHead(content ? 200 : 404, {
      ...headers,
      "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    response.end(content);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}${base}`, close };
}

/** A name for this machine that browsers treat like any host on a LAN, and so not as secure. */
export const LAN_HOST = "classroom.test";

export function launch(executablePath = process.env.CHROMIUM, flags = []) {
  const args = [
    ...flags,
    "--disable-background-networking",
    "--no-proxy-server",
    `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1`,
  ];
  return chromium.launch({ executablePath, args });
}

/** Tries until `attempt` returns something true. */
export async function until(attempt, what) {
  for (const end = Date.now() + 120_000; Date.now() < end; await sleep(100)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** It polls by itself, because waiting for a selector looks only twice a second. */
export function settled(page) {
  const isSettled = () =>
    document.querySelector("body[aria-busy=false]:is([data-state=ready], [data-state=error])") !== null;
  return page.waitForFunction(isSettled, undefined, { polling: 20, timeout: 60_000 });
}

/** They follow the result while the page is idle, and only where they are shown. */
export function thumbnailsDrawn(page) {
  const areDrawn = () => {
    const row = document.querySelector("#outlooks");
    return row.ariaBusy === "false" || !row.checkVisibility();
  };
  return page.waitForFunction(areDrawn, undefined, { polling: 20, timeout: 60_000 });
}

/** What axe finds serious, in a page that has it. Only contrast depends on the theme. */
export async function seriousViolations(page, rules) {
  const found = await page.evaluate((runOnly) => window.axe.run({ runOnly, resultTypes: ["violations"] }), rules);
  const serious = found.violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

export function openPanel(page, name) {
  return page.$eval(`#${name}-panel`, (panel) => (panel.open = true));
}

/** Waits until the page has caught up, and returns its report. */
export async function ready(page) {
  await settled(page);
  assert.equal(await page.textContent("[role=alert]"), "");
  return page.evaluate(() => window.brenier.report);
}

/** Changes the address, as following a link would. */
export async function follow(page, hash) {
  await page.evaluate((hash) => {
    const changed = new Promise((resolve) => addEventListener("hashchange", () => resolve(), { once: true }));
    location.hash = hash;
    return changed;
  }, hash);
  return ready(page);
}

/** Changes the address, and does not wait for the page to catch up. */
export function go(page, hash) {
  return page.evaluate((hash) => {
    location.hash = hash;
    return new Promise((resolve) => setTimeout(resolve));
  }, hash);
}

/** In the page: refuses WebGL2 to the canvases that match, which are then drawn by the software rasteriser. */
export function refuseWebGl(selector = "canvas") {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind !== "2d" && this.matches(selector) ? null : getContext.call(this, kind, ...rest);
  };
}

/** In the page: leaves nothing of what a test has done, and opens a link. */
function startOver(hash) {
  for (const panel of document.querySelectorAll("details")) panel.open = false;
  for (const sheet of document.querySelectorAll("dialog")) sheet.close();
  for (const choice of document.querySelectorAll("#save-sheet select")) choice.selectedIndex = 0;
  document.querySelector("#inverse").checked = false;
  for (const form of document.forms) form.reset();
  for (const frame of document.querySelectorAll(".frame")) frame.dispatchEvent(new PointerEvent("pointerleave"));
  document.activeElement.blur();
  scrollTo(0, 0);
  document.querySelector("#start-over").click();
  const changed = new Promise((resolve) => addEventListener("hashchange", () => resolve(), { once: true }));
  location.hash = hash || "view=play";
  return changed;
}

/**
 * Gives a test file a browser and a host. Each page fails its test if it logs an error. Unless the file asks for the
 * `whole` of Chromium it gets the headless shell, if there is one: the same engine, whose pages cost far less to open.
 */
export function useBrowser({ whole = false, flags } = {}) {
  const executable = (!whole && process.env.CHROMIUM_SHELL) || process.env.CHROMIUM;
  const tools = {};
  const warmPages = new Map();
  before(async () => Object.assign(tools, { browser: await launch(executable, flags), host: await serve() }));
  after(async () => {
    await tools.browser?.close();
    tools.host?.close();
  });
  const newContext = async (options) => {
    // Otherwise each picked picture would take two seconds to arrive.
    const usual = { viewport: { width: 1100, height: 620 }, serviceWorkers: "block", reducedMotion: "reduce" };
    const context = await tools.browser.newContext({ ...usual, ...options });
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    return { context, errors };
  };
  tools.newPage = async (test, options = {}) => {
    const { context, errors } = await newContext(options);
    test.after(async () => {
      await context.close();
      assert.deepEqual(errors, []);
    });
    return context.newPage();
  };
  /** A first visit, which draws with WebGL2. */
  tools.open = async (test, hash = "", options = {}) => {
    const page = await tools.newPage(test, options);
    await page.goto(tools.host.url + hash);
    await ready(page);
    return page;
  };
  /**
   * The same for a test that is not about loading or drawing, at a third of the cost. It starts over in a page whose
   * solver is compiled already, and spares the stage an emulated graphics card. Another `reader` has another page.
   */
  tools.visit = async (test, hash = "", { reader = "first", ...options } = {}) => {
    const key = JSON.stringify([reader, options]);
    if (warmPages.has(key)) await warmPages.get(key).page.evaluate(startOver, hash.replace(/^#/, ""));
    else {
      const { context, errors } = await newContext(options);
      await context.addInitScript(refuseWebGl, "#stage canvas");
      warmPages.set(key, { page: await context.newPage(), errors });
      await warmPages.get(key).page.goto(tools.host.url + hash);
    }
    const { page, errors } = warmPages.get(key);
    test.after(() => assert.deepEqual(errors.splice(0), []));
    await ready(page);
    return page;
  };
  return tools;
}

/** Gives a function that tells what the page has sent to its workers since it was last called. */
export async function watchMessages(page) {
  await page.evaluate(() => {
    window.sent = [];
    for (const { prototype } of [Worker, MessagePort]) {
      const { postMessage } = prototype;
      prototype.postMessage = function (...message) {
        window.sent.push(JSON.stringify(message[0]));
        postMessage.apply(this, message);
      };
    }
  });
  return () => page.evaluate(() => window.sent.splice(0));
}

/** The bytes of the file that an action saves. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 60_000 }), action()]);
  return readFile(await download.path());
}

/** The same for a button of the sheet behind Save. */
export function savedBy(page, selector) {
  return saved(page, async () => {
    await page.click("#save");
    await page.click(selector);
  });
}

/** What “Save my work” gives, as a file to drop. */
export async function savedWork(page) {
  return {
    name: "my-work.brenier",
    buffer: await saved(page, () => page.$eval("#save-work", (button) => button.click())),
  };
}

/** Starts a solve of many seconds, and follows another link. That solve must then never be finished. */
export async function assertGivesWay(page) {
  await page.evaluate(() => {
    let latest = window.brenier.report;
    window.reported = [];
    Object.defineProperty(window.brenier, "report", {
      get: () => latest,
      set(report) {
        latest = report;
        window.reported.push(report.cells.length);
      },
    });
    location.hash = "onto=ball&cells=6&centre=0.1,0.1,0.1";
  });
  await page.waitForSelector("#status:text('step')");
  await follow(page, "onto=square");
  assert.deepEqual(await page.evaluate(() => window.reported), [2], "the dimensions of the maps that were reported");
}
