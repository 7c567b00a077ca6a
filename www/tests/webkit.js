/** Drives WebKitGTK through its WebDriver, on a virtual screen. */

import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { serve, until } from "./browser.js";

/** The hundredths of a second that a process group has spent on the cores. */
function ticksOf(group) {
  let ticks = 0;
  for (const id of readdirSync("/proc").filter(Number)) {
    try {
      const fields = readFileSync(`/proc/${id}/stat`, "utf8").split(") ").at(-1).split(" ").map(Number);
      if (fields[2] === group) ticks += fields[11] + fields[12];
    } catch {
      // It has just ended.
    }
  }
  return ticks;
}

/** A page with the few methods of Playwright's that the tests' helpers use. */
export async function launchWebKit(test) {
  const probe = await serve();
  const { origin, port } = new URL(probe.url);
  probe.close();
  // Without the variable there are no threads.
  const env = { ...process.env, JSC_useSharedArrayBuffer: "1" };
  const words = ["-a", "-s", "-screen 0 1280x900x24", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  const driver = spawn("xvfb-run", words, { env, detached: true, stdio: "ignore" });
  test.after(() => process.kill(-driver.pid));

  const call = async (path, body) => {
    const response = await fetch(origin + path, body && { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  await until(() => call("/status").catch(() => false), "WebKitWebDriver");
  const options = { binary: process.env.WEBKIT, args: ["--automation"] };
  const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": options, timeouts: { script: 120_000 } } };
  const session = `/session/${(await call("/session", { capabilities })).sessionId}`;
  const evaluate = (work, ...args) =>
    call(`${session}/execute/sync`, { script: `return (${work})(...arguments)`, args });
  return {
    evaluate,
    $eval: (selector, work) => evaluate(`(selector) => (${work})(document.querySelector(selector))`, selector),
    goto: (url) => call(`${session}/url`, { url }),
    reload: () => call(`${session}/refresh`, {}),
    screenshot: async () => Buffer.from(await call(`${session}/screenshot`), "base64"),
    async setInputFiles(selector, text) {
      const [input] = Object.values(await call(`${session}/element`, { using: "css selector", value: selector }));
      await call(`${session}/element/${input}/value`, { text });
    },
    /** The share of a core that the browser takes over the next second. */
    async load() {
      const before = ticksOf(driver.pid);
      await sleep(1000);
      return (ticksOf(driver.pid) - before) / 100;
    },
  };
}
