/** Seeded walks through the real page. What it shows depends on the work alone, and not on the way there. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { go, savedWork, settled, useBrowser } from "./browser.js";
import { drag, give, png } from "./pictures.js";
import { seededPicker } from "./seeded.js";

const tools = useBrowser();
const SMALL = { viewport: { width: 800, height: 440 } };

/** Uses a control, if it is on show. */
function choose(page, name, value) {
  return page.$$eval(
    `[name=${name}]`,
    (controls, value) => {
      const control = controls.find((own) => !["radio", "checkbox"].includes(own.type) || own.value === value);
      if (!control || control.disabled || control.closest("[hidden]")) return;
      if (["radio", "checkbox"].includes(control.type)) return control.click();
      control.value = value;
      control.dispatchEvent(new Event("change", { bubbles: true }));
    },
    value,
  );
}

const LINKS = [
  "",
  "mode=mass&cells=32",
  "mode=mass&onto=picture&cells=150",
  "rounds=1&rival=concentric",
  "onto=ball&cells=2",
  "mode=mass&cells=1",
  "lesson=1",
  "lesson=2",
  "lesson=3&cells=999",
  "lesson=4",
  "lesson=5&cells=32",
  "lesson=7&step=9",
  "lesson=prices&cafe-prices=1,2,3",
  "lesson=colour&time=0.5",
  "view=lab&domain=square",
  "view=lab&h=1&lesson=2",
];
/** Some of these values cannot be solved. */
const CONTROLS = {
  stage: {
    cells: ["1", "4", "999"],
    sample: ["chelsea", "rocket", "rings"],
    onto: ["disc", "square", "cube", "picture"],
    mode: ["free", "mass"],
    centre: ["0,0", "0.3,0", "1,1"],
    contrast: ["2", "5"],
    rival: ["none", "knothe", "turned"],
    show: ["picture", "area"],
    overlays: ["grid"],
    time: ["0.4", "1"],
  },
  lab: { exact: ["u3ds3", "x^2+y^4", "x^^2"], degree: ["3", "4"], domain: ["square", "disc"], slice: ["0.2"] },
};

async function changeAtRandom(page, pick) {
  const place = (await page.isVisible("#lab")) ? "lab" : "stage";
  const move = pick(["link", "link", "control", "control", "control", "try and undo", "try and undo", "bad file"]);
  const pause = () => pick([() => settled(page), () => settled(page), () => page.waitForTimeout(pick([0, 30, 200]))])();
  const before = new URL(page.url()).hash;
  if (move === "link") await go(page, pick(LINKS));
  else if (move === "bad file") {
    await give(page, "drop", [{ name: "notes.png", buffer: Buffer.from("words") }]);
    // Its message rightly stays until the next change.
    await settled(page);
    await go(page, pick(LINKS.filter((link) => `#${link}` !== (new URL(page.url()).hash || "#"))));
  } else {
    const [name, values] = pick(Object.entries(CONTROLS[place]));
    if (move === "control") await choose(page, name, pick(values));
    else {
      await pick([() => choose(page, name, pick(values)), () => go(page, pick(LINKS))])();
      await pause();
      await go(page, before);
    }
  }
  await pause();
}

/** All that a user can see, with times left out. After an error the last result stays, so then that is left out too. */
async function snapshot(page) {
  await page.$$eval("#panels details", (panels) => panels.forEach((panel) => (panel.open = true)));
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  await settled(page);
  return page.evaluate(() => {
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((own) => !own.closest("[hidden]"));
    const { state } = document.body.dataset;
    const parts = "#status, #cost, #round, #race, #legend, #lab-status, #errors, #methods, #line";
    const thumbnail = (canvas) => {
      const context = new OffscreenCanvas(24, 24).getContext("2d");
      context.imageSmoothingQuality = "high";
      context.drawImage(canvas, 0, 0, 24, 24);
      return [...context.getImageData(0, 0, 24, 24).data].map((own, index, all) => (own * all[index | 3]) / 255);
    };
    return {
      state,
      controls: shown("input[name], select").map(({ name, value, checked }) => `${name} ${value} ${checked}`),
      text: shown(`#alert, #link-notes, #lesson, #command${state === "ready" ? `, ${parts}` : ""}`)
        .map((part) => part.textContent.replace(/[\d.]+ m?s\b/g, ""))
        .join("\n"),
      pictures: state === "ready" ? shown("canvas:not(#outlooks *)").map(thumbnail) : [],
    };
  });
}

/** A solve that starts from an earlier one ends a little elsewhere, so figures need only be near. */
function assertSame(found, fresh, link) {
  const NUMBER = /-?\d+\.\d+(?:e[-+]\d+)?/g;
  const exact = ({ state, controls, text }) => ({ link, state, controls, words: text.replace(NUMBER, "#") });
  assert.deepEqual(exact(found), exact(fresh));
  const figures = fresh.text.match(NUMBER);
  found.text.match(NUMBER)?.forEach((own, index) => {
    const expected = figures[index];
    assert.ok(Math.abs(own - expected) <= 0.03 * Math.abs(expected), `${link}: ${own} for ${expected}`);
  });
  found.pictures.forEach((picture, which) => {
    const difference = picture.reduce((sum, own, index) => sum + Math.abs(own - fresh.pictures[which][index]), 0);
    assert.ok(difference / picture.length < 0.5, `${link}: picture ${which} differs by ${difference / picture.length}`);
  });
}

test("a random walk through the settings ends where its link does in another page", async (t) => {
  const page = await tools.open(t, "", SMALL);
  const other = await tools.open(t, "", SMALL);
  const pick = seededPicker(Number(process.env.SEED ?? 1991));
  const states = new Set();
  for (let stretch = 0; stretch < 24; stretch++) {
    for (let change = 0; change < 3; change++) await changeAtRandom(page, pick);
    const found = await snapshot(page);
    const { hash } = new URL(page.url());
    // Now and then it is loaded anew, so that its solver has no past either.
    if (stretch % 6 === 5) await other.goto("about:blank");
    else await other.$eval("#start-over", (button) => button.click());
    await other.goto(`${tools.host.url}${hash || "#view=play"}`);
    assertSame(found, await snapshot(other), hash);
    states.add(found.state);
  }
  assert.deepEqual([...states].sort(), ["error", "ready"], "the walk must meet both");
});

const FILES = [
  png("dot.png", 48, 48, (x, y) => [40, 40, 200, Math.hypot(x - 0.2, y) < 0.6 ? 255 : 0]),
  png("logo.png", 48, 48, (x, y) => [200, 40, 40, Math.abs(x) + 2 * Math.abs(y) < 0.8 ? 255 : 0]),
  png("photo.png", 60, 40, (x, y) => [120 + 100 * x, 120 + 100 * Math.sin(5 * y), 120 + 90 * x * y]),
  png("other.png", 40, 60, (x, y) => [130 + 90 * Math.cos(4 * x), 90, 130 - 100 * y]),
];
const STARTS = [
  "mode=mass&onto=picture&cells=32&tool=paint",
  "mode=shape&sample=ring&onto=picture&target=star&cells=32&tool=draw",
  "view=recolour&time=0.7",
];

/** Uses the hands: strokes, files, tabs and Undo. */
async function workAtRandom(page, pick) {
  const press = (selector) => page.$eval(selector, (own) => own.closest("[hidden]") ?? own.click());
  const stroke = async () => {
    const pane = pick(["#source", "#source", "#target"]);
    const point = () => [pick([-0.6, -0.1, 0.5]), pick([-0.4, 0.1, 0.5])];
    if (await page.isVisible(pane)) await drag(page, pane, point(), point());
  };
  const visit = async () => {
    const here = await page.getAttribute("header [aria-current]", "data-place");
    await press(`header [data-place=${pick(["recolour", "lab", "lessons"])}]`);
    await give(page, "drop", [pick(FILES)]);
    await press(`header [data-place=${here}]`);
  };
  await pick([
    stroke,
    stroke,
    stroke,
    visit,
    () => give(page, "drop", [pick(FILES)], pick(["body", "#target-controls"])),
    () => press("#swap"),
    () => page.keyboard.press("Control+z"),
    () => page.keyboard.press("Control+Shift+z"),
  ])();
  if (pick([true, false])) await settled(page);
}

test("walks with strokes, files and Undo end on the same picture as a fresh load of the saved file, and a reload", async (t) => {
  const pick = seededPicker(Number(process.env.SEED ?? 1781));
  const page = await tools.open(t, "", SMALL);
  const links = [];
  for (const start of STARTS) {
    await go(page, start);
    for (let change = 0; change < 12; change++) await workAtRandom(page, pick);
    if (await page.isVisible("#source")) await drag(page, "#source", [-0.3, -0.3], [0.4, 0.2]);
    // The message of a place that takes no picture rightly stays until the next change.
    await settled(page);
    for (const key of ["Control+z", "Control+Shift+z"]) await page.keyboard.press(key);
    const found = await snapshot(page);
    links.push(new URL(page.url()).hash);
    const fresh = await tools.open(t, "#lesson=line", SMALL);
    await give(fresh, "drop", [await savedWork(page)]);
    assertSame(found, await snapshot(fresh), links.at(-1));
    assert.equal(fresh.url(), page.url());
    await fresh.close();
    if (start !== STARTS.at(-1)) continue;
    await page.reload();
    assertSame(found, await snapshot(page), "after a reload");
  }
  t.diagnostic(links.join("\n"));
  if (!process.env.SEED) for (const part of [/paint=/, /pen=/, /=own/]) assert.match(links.join(), part);
});
