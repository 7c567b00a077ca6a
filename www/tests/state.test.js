/** What the page shows depends on its link alone, and not on the way there. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, openPanel, ready, seededPicker, settled, useBrowser } from "./browser.js";
import { canvasPixels, give, png } from "./pictures.js";

const tools = useBrowser();

/** Changes the address, and does not wait for the page to catch up. */
function go(page, hash) {
  return page.evaluate((hash) => {
    location.hash = hash;
    return new Promise((resolve) => setTimeout(resolve));
  }, hash);
}

/** Uses a control, if it is on show. */
function choose(page, name, value) {
  return page.$$eval(
    `[name=${name}]`,
    (controls, value) => {
      const control = controls.find((own) => !["radio", "checkbox"].includes(own.type) || own.value === value);
      if (control.disabled || control.closest("[hidden]")) return;
      if (["radio", "checkbox"].includes(control.type)) return control.click();
      control.value = value;
      control.dispatchEvent(new Event("change", { bubbles: true }));
    },
    value,
  );
}

test("an error goes when its cause does", async (t) => {
  const page = await tools.open(t, "#mode=mass&cells=64");
  await go(page, "mode=mass&cells=1");
  await settled(page);
  assert.match(await page.textContent("#alert"), /^cells: /);
  assert.match(await page.textContent("#status"), /not solved/);
  assert.equal((await follow(page, "mode=mass&cells=64")).cells[0], 64);

  await give(page, "drop", [{ name: "notes.png", buffer: Buffer.from("words") }]);
  await page.waitForSelector("#alert:text('notes.png')");
  await follow(page, "mode=mass&cells=64&time=0.5");
});

test("a count of cells is forgotten when a picture takes the transport into another dimension", async (t) => {
  const slices = ["1.png", "2.png"].map((name) => png(name, 4, 4, (x) => [0, x > 0 ? 255 : 0, 0]));
  const page = await tools.open(t);
  for (const makeSolid of [() => page.selectOption("[name=sample]", "rings"), () => give(page, "drop", slices)]) {
    await follow(page, "mode=mass&onto=picture&cells=256&sample=chelsea");
    await makeSolid();
    assert.equal((await ready(page)).cells.length, 3);
    assert.doesNotMatch(page.url(), /cells/);
  }
  await follow(page, "mode=mass&onto=picture&cells=8&sample=rings");
  await page.check("[name=onto][value=ball]");
  assert.equal((await ready(page)).cells[0], 8, "within one dimension it stays");
});

test("only a complete map is called optimal", async (t) => {
  const page = await tools.open(t);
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
      text: shown(`#messages, #lesson, #command${state === "ready" ? `, ${parts}` : ""}`)
        .map((part) => part.textContent.replace(/[\d.]+ m?s\b/g, ""))
        .join("\n"),
      pictures: state === "ready" ? shown("canvas").map(thumbnail) : [],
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

test("a random walk through the settings ends where a fresh load of its link does", async (t) => {
  const [page, fresh, pick] = [
    await tools.open(t),
    await tools.open(t),
    seededPicker(Number(process.env.SEED ?? 1991)),
  ];
  const states = new Set();
  for (let stretch = 0; stretch < 24; stretch++) {
    for (let change = 0; change < 3; change++) await changeAtRandom(page, pick);
    const found = await snapshot(page);
    await fresh.goto("about:blank");
    await fresh.goto(page.url());
    assertSame(found, await snapshot(fresh), new URL(page.url()).hash);
    states.add(found.state);
  }
  assert.deepEqual([...states].sort(), ["error", "ready"], "the walk must meet both");
});
