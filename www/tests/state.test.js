/** What the page shows depends on its link alone, and not on the way there. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, go, openPanel, settled, useBrowser } from "./browser.js";
import { canvasPixels, give } from "./pictures.js";

const tools = useBrowser();

test("an error goes when its cause does", async (t) => {
  const page = await tools.visit(t, "#mode=mass&cells=64");
  await go(page, "mode=mass&cells=1");
  await settled(page);
  assert.match(await page.textContent("#alert"), /^cells: /);
  assert.match(await page.textContent("#status"), /not solved/);
  assert.equal((await follow(page, "mode=mass&cells=64")).cells[0], 64);

  await give(page, "drop", [{ name: "notes.png", buffer: Buffer.from("words") }]);
  await page.waitForSelector("#alert:text('notes.png')");
  await follow(page, "mode=mass&cells=64&time=0.5");
});

test("only a complete map is called optimal", async (t) => {
  const page = await tools.visit(t);
  await openPanel(page, "race");
  for (const [rounds, isComplete] of [
    ["", true],
    ["1", false],
  ]) {
    for (const link of ["rival=concentric", "rival=none", "lesson=2"]) {
      assert.equal((await follow(page, `${link}&rounds=${rounds}`)).complete, isComplete);
      for (const label of ["#status", "#race", ...(link === "lesson=2" ? ["#lesson p:has([value=cost])"] : [])])
        assert.equal(
          /optimal/i.test(await page.textContent(label)),
          isComplete,
          `${label} of #${link}&rounds=${rounds}`,
        );
      assert.equal(await page.isHidden("#race-caveat"), isComplete);
    }
  }
});

test("leaving lesson 7 in the middle of its solves leaves the lab as it was", async (t) => {
  const page = await tools.open(t, "#view=lab&domain=disc");
  const before = await canvasPixels(page, "#solution");
  await page.evaluate(async () => {
    // A slow worker, so that the lesson is still solving when it is left.
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...message) {
      setTimeout(() => postMessage.apply(this, message), 200);
    };
    location.hash = "lesson=7&step=40";
    await new Promise((resolve) =>
      new MutationObserver(resolve).observe(document.querySelector("#methods .key"), { childList: true }),
    );
  });
  await follow(page, "view=lab&domain=disc");
  assert.ok((await canvasPixels(page, "#solution")).data.equals(before.data));
});
