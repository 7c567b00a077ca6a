/** The result stays in sight on a laptop and on a phone, and the first screen is simple. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, useBrowser } from "./browser.js";

const { open } = useBrowser();
const SCREENS = {
  laptop: { viewport: { width: 1366, height: 768 } },
  phone: { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true },
};
/** Each place with its result. */
const PLACES = {
  "rounds=1": "#result",
  "mode=mass&contrast=inf&onto=picture&cells=16&overlays=grid,arrows,ellipses,contours,mesh&show=flow": "#result",
  "mode=shape&sample=word&onto=picture&target=word&cells=32": "#result",
  "onto=ball&mode=mass&cells=8&present=0&unknown=1": "#result",
  "lesson=1": "#line svg",
  ...Object.fromEntries([2, 3, 4, 5, 6].map((lesson) => [`lesson=${lesson}`, "#result"])),
  "lesson=7": "#methods .panes",
  ...Object.fromEntries(
    ["points", "plans", "prices", "sinkhorn", "cells", "distance", "colour"].map((name) => [
      `lesson=${name}`,
      "#figure .panes",
    ]),
  ),
  "lesson=shapes": "#result",
  "lesson=blend": "#barycentre",
  "view=blend": "#barycentre",
  "view=lab&h=1": "#solution",
};

/** In the page: goes to each control as the Tab key would, and returns what is wrong there. */
function visitControls(selector) {
  document.querySelectorAll("details").forEach((panel) => (panel.open = true));
  const [result, faults] = [document.querySelector(selector), []];
  const controls = [...document.querySelectorAll("button, input, select, summary, a, [tabindex='0']")];
  const shows = (part, x, y) => part.contains(document.elementFromPoint(x, y));
  const visible = controls.filter((own) => own.checkVisibility() && !own.disabled);
  for (const control of [...visible, ...visible.toReversed()]) {
    control.focus();
    const [{ left, top, right, bottom }, name] = [result.getBoundingClientRect(), control.outerHTML.slice(0, 60)];
    const corners = [left + 2, right - 2].flatMap((x) => [top + 2, bottom - 2].map((y) => [x, y]));
    if (!corners.every(([x, y]) => shows(result.closest(".frame") ?? result.parentElement, x, y)))
      faults.push(`the result is hidden at ${name}`);
    const own = (control.closest("label") ?? control).getBoundingClientRect();
    const over = document.elementFromPoint(own.left + own.width / 2, own.bottom - 2);
    const pinned = result.closest("#result-pane, figure, section");
    if (pinned.contains(over) && !pinned.contains(control)) faults.push(`the result hides ${name}`);
  }
  const cut = [...document.querySelectorAll("figcaption")].filter((own) => own.scrollWidth > own.clientWidth);
  return { faults: [...faults, ...cut.map((own) => `“${own.textContent}” is cut`)], count: visible.length };
}

for (const [screen, options] of Object.entries(SCREENS)) {
  test(`on a ${screen}, with everything unfolded, the whole result is in sight at every control`, async (t) => {
    const page = await open(t, "", options);
    for (const [link, selector] of Object.entries(PLACES)) {
      await follow(page, link);
      const { faults, count } = await page.evaluate(visitControls, selector);
      assert.deepEqual(faults, [], link);
      assert.ok(count > 5, link);
      const share = (await page.locator(selector).boundingBox()).width / options.viewport.width;
      assert.ok(share >= (screen === "phone" ? 0.75 : 0.33), `#${link} takes ${share} of the width`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), options.viewport.width, link);
    }
  });

  test(`on a ${screen}, the first screen says what this is and invites a picture`, async (t) => {
    const page = await open(t, "", options);
    for (const selector of ["#tagline", "#invitation", "#source", "#result", "#play"]) {
      const { y, height } = await page.locator(selector).boundingBox();
      assert.ok(y >= 0 && y + height <= options.viewport.height, selector);
    }
    assert.match(await page.innerText("body"), /Optimal transport[^]*Drop a picture/);
    assert.equal(await page.locator("fieldset:visible").count(), 2, "two choices");
  });
}
