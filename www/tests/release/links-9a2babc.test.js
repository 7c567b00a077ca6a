/** The keys that 9a2babc added to version 1 of the links. A failure here is a broken promise: see docs/stability.md. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, ready, useBrowser } from "../browser.js";
import { canvasPixels, give, png } from "../pictures.js";
import { assertOpens } from "./controls.js";

const { open } = useBrowser();
const SMALL = { viewport: { width: 720, height: 400 } };

function assertCost({ cost }, expected, link) {
  assert.ok(Math.abs(cost / expected - 1) < 0.01, `#${link} costs ${cost}`);
}

/** Each link with the cost that the release reported for it. */
const PROBLEMS = {
  "mode=shape&sample=ring": 0.0103,
  "mode=shape&sample=two-discs&onto=picture&target=star": 0.05951,
  "mode=shape&sample=gaussian&onto=picture&target=tilted-gaussian": 0.4288,
  "mode=shape&sample=disc&onto=picture&target=dumbbell": 0.07188,
  "mode=shape&sample=dumbbell&bridge=0.8": 0.05429,
  "mode=mass&contrast=inf&sample=rocket": 0.02151,
  "mode=mass&contrast=inf&sample=rocket&empty-below=0.3": 0.1568,
  "mode=mass&solver=sinkhorn&blur=0.3": 0.01399,
  "mode=mass&solver=spline&range=100,160": 0.01868,
  "mode=mass&spacing=1,3": 0.02737,
  "mode=mass&onto=picture&target-range=0,100&target-spacing=1,2": 0.03505,
};

test("the stage's keys pose the released problems", async (t) => {
  const page = await open(t, "#cells=1", SMALL);
  const defaults = "word=Brenier&target-word=Monge&empty-below=0&solver=auto&blur=&see-through=0.5&relight=1";
  await assertOpens(page, "", `${defaults}&range=&spacing=&target-range=&target-spacing=`);
  for (const [link, cost] of Object.entries(PROBLEMS))
    assertCost(await assertOpens(page, `${link}&cells=48`, link.replace(/&bridge=.*|&contrast=inf/, "")), cost, link);
  assertCost(await follow(page, "mode=shape&sample=torus&cells=12&see-through=0"), 0.04674, "torus");
  const words = "mode=shape&cells=32&sample=word&onto=picture&target=word&word=Ho";
  assert.ok((await assertOpens(page, `${words}&target-word=Ho`)).distance < 0.02);
  assert.ok((await assertOpens(page, `${words}&target-word=I`)).distance > 0.1);
  for (const tool of ["draw", "erase"]) {
    await assertOpens(page, `mode=shape&cells=8&sample=ring&tool=${tool}`, "");
    assert.equal(await page.getAttribute(`#${tool}`, "aria-pressed"), "true");
  }
});

test("the keys of the view change what is drawn", async (t) => {
  const page = await open(t, "#cells=1", SMALL);
  for (const [link, change, canvas] of [
    ["mode=mass&onto=picture&cells=16", "relight=0"],
    ["mode=mass&cells=16", "show=mass"],
    ["onto=cube&cells=1", "see-through=0"],
    ["view=lab&domain=square&degree=3", "estimated=1", "#error"],
    ["view=lab&h=1&degree=2", "surfaces=solid", "#solution"],
  ]) {
    await assertOpens(page, link, "");
    const before = await canvasPixels(page, canvas);
    await assertOpens(page, `${link}&${change}`, change);
    assert.ok(!before.data.equals((await canvasPixels(page, canvas)).data), change);
  }
  await assertOpens(page, "view=lab&domain=square&tolerance=0.01&plain=1", "tolerance=0.01&plain=1");
  assert.match(await page.textContent("#command"), /--tolerance 0\.01 --plain/);
});

test("own pictures go by the released names, and stand-ins take their place elsewhere", async (t) => {
  const page = await open(t, "#mode=shape&sample=drawing&onto=picture&target=own&cells=16", SMALL);
  assert.match(await page.textContent("#link-notes"), /own picture/);
  assert.deepEqual([await page.inputValue("[name=sample]"), await page.inputValue("[name=target]")], ["star", "ring"]);
  await give(page, "drop", [png("dot.png", 32, 32, (x, y) => [9, 9, 9, Math.hypot(x, y) < 0.5 ? 255 : 0])]);
  await ready(page);
  await assertOpens(page, "mode=shape&cells=16", "sample=own");
  await assertOpens(page, "view=blend&first=own&second=own&third=own", "first=own&second=own&third=own");
  assert.ok((await ready(page)).distances.every((distance) => distance < 0.02));
});

test("the blend's keys pose the released problem", async (t) => {
  const page = await open(t, "#view=blend&weights=2,0,0", SMALL);
  const { weights } = await assertOpens(page, "view=blend&weights=1,0,0", "first=star&second=ring&third=two-discs");
  assert.deepEqual(weights, [1, 0, 0]);
  const shapes = "first=gaussian&second=tilted-gaussian&third=disc";
  const { distances } = await assertOpens(page, `view=blend&${shapes}&weights=3,1,0`, shapes);
  assert.ok(Math.abs(distances[1] - 0.75 * Math.hypot(0.65, 0.65, 0.08, 0.08)) < 0.01);
});

/** Each link with the first numbers of its reading in the release, and what its controls show. */
const LESSONS = [
  ["points", [0, 0, 79.5, 44.5, 1], "cost=square&best=0"],
  [
    "points&bakeries=0,0,1,0,2,0,3,0&cafes=0,1,1,2,2,3,3,4&pairs=2,1,0,0&cost=distance&best=1",
    [2, 3.65, 10, 10, 0],
    "best=1",
  ],
  ["plans", [27, 6, 3, 0, 7.17]],
  ["plans&supplies=3,2,1&demands=2,1,3", [27, 1, 4, 1, 6.67]],
  ["prices", [0, 44]],
  ["prices&bakery-prices=1,2,3&cafe-prices=0,1,0", [12, 44]],
  ["prices&points=20", [20, 0.4936, 0.4936, 4.2]],
  ["sinkhorn", [0, 75, 67, 0.0665, 0.0494], "blur=0.2"],
  ["sinkhorn&scalings=3&blur=0.3", [3, 29, 30, 0.0852, 0.0494]],
  ["cells", [20, 22, 25, 33, 0.0746], "sample=chelsea"],
  ["cells&cell-weights=0.2,0,0,-0.1&sample=rocket&heavy=dark&contrast=5", [27, 26, 19, 28, 0.085]],
  ["cells&points=50&outlines=1", [50], "outlines=1"],
  ["distance", [88, 1], "first=star&second=star&shift=-1"],
  ["distance&first=disc&second=ring&shift=2", [100, 2.01]],
  ["blend", [0.463, 0.463, 0.271], "first=star&second=gaussian&third=tilted-gaussian"],
  ["colour", [61.7], "sample=rocket&target=coffee&time=1"],
  ["colour&sample=coffee&target=chelsea&time=0.5&turn=10,10", [32.2, 50]],
  ["shapes&cells=48", [0.05], "mode=shape&sample=disc&onto=picture&target=dumbbell&bridge=1&time=0.6"],
];

test("the lessons open by their names, with their prepared states and their own keys", async (t) => {
  const page = await open(t, "#lesson=contents", SMALL);
  for (const [link, numbers, shown = ""] of LESSONS) {
    await assertOpens(page, `lesson=${link}`, shown);
    const found = (await page.locator("#lesson data").allTextContents()).flatMap((own) => own.match(/[\d.]*\d/g) ?? []);
    numbers.forEach((own, index) => assert.ok(Math.abs(found[index] - own) <= 0.03 * own, `#${link}: ${found}`));
  }
  for (const [name, title] of Object.entries({
    line: /Moving mass/,
    cheapest: /cheapest/,
    brenier: /theorem/,
    centre: /Centre/,
    mass: /as mass/,
    ball: /to ball/,
    equation: /solved/,
  })) {
    // Version 1 may also carry the keys of places that are not on show.
    await assertOpens(page, `lesson=${name}&cells=2&degree=3&supplies=1,2,3`, "");
    assert.match(await page.textContent("#lesson h2"), title);
  }
  assert.equal(await page.inputValue("[name=step]"), "0");
});
