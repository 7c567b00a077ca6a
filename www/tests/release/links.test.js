/** Version 1 of the page's links, and its hooks for scripts. A failure here is a broken promise: see docs/stability.md. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { follow, ready, useBrowser } from "../browser.js";
import { canvasPixels } from "../pictures.js";
import { assertOpens } from "./controls.js";

const { open } = useBrowser();

const STAGE_DEFAULTS =
  "sample=chelsea&mode=free&onto=disc&target=coffee&centre=0,0&contrast=10&heavy=light&cells=&cut=0&zoom=1" +
  "&time=1&show=picture&overlays=&rival=none&angle=15&peak=0.75&step=0";
const LAB_DEFAULTS =
  "domain=cube&given=exact&exact=u3ds3&f=1&g=0&equation=monge-ampere&degree=5&smoothness=1&h=0.5&method=newton" +
  "&adapt=0&slice=0.5&thorough=0";

/** Each link with the cost that the release reported for it. */
const PROBLEMS = {
  "sample=chelsea": 0.01237,
  "sample=coffee&onto=square": 0.01852,
  "sample=rocket&rounds=1&centre=-0.4,0": 0.01538,
  "onto=ball&rounds=2&centre=0,0,0.2&cells=2": 0.02297,
  "onto=cube": 0.01868,
  "mode=mass&sample=coffee": 0.02129,
  "mode=mass&sample=rocket&contrast=30&heavy=dark": 0.01442,
  "mode=mass&onto=picture&target=rocket": 0.005743,
  "mode=mass&onto=picture&sample=rocket&target=chelsea": 0.005744,
  "mode=mass&onto=picture&sample=rocket&target=coffee": 0.02055,
  "mode=mass&onto=ball&sample=balls&cells=16": 0.02572,
  "mode=mass&onto=cube&sample=rings&cells=16": 0.003369,
  "mode=mass&onto=picture&sample=helix&cells=16": 0.02189,
};

/** Where the release's few cells were far off: the cost with 48. A cost between the two is a corrected one. */
const FINER = { "mode=mass&onto=cube&sample=rings&cells=16": 0.00374 };

test("a link without keys has the released defaults", async (t) => {
  const page = await open(t, "#mode=mass&cells=8");
  await assertOpens(page, "", `${STAGE_DEFAULTS}&${LAB_DEFAULTS}`);
  assert.ok((await ready(page)).complete);
});

test("the stage's keys pose the released problems", async (t) => {
  const page = await open(t);
  for (const [link, cost] of Object.entries(PROBLEMS)) {
    const report = await assertOpens(page, link, link.replace(/&?rounds=\d+/, ""));
    assert.ok(
      report.cost > 0.995 * cost && report.cost < 1.005 * (FINER[link] ?? cost),
      `#${link} costs ${report.cost}`,
    );
  }
  assert.deepEqual((await follow(page, "mode=mass&cells=24")).cells, [24, 20]);
  await assertOpens(page, "onto=picture&cells=16", "mode=mass&onto=picture");
  await assertOpens(page, "sample=rings&cells=2", "onto=ball");
});

test("the keys of the view change what is drawn", async (t) => {
  const page = await open(t);
  const drawings = new Set();
  const assertNew = async (link, selector) => {
    const drawing = (await canvasPixels(page, selector)).data.toString("base64");
    assert.ok(!drawings.has(drawing), link);
    drawings.add(drawing);
  };
  const flat = "time=0.5 show=flow show=area&time=0.5 show=potential rival=concentric rival=knothe rival=turned";
  for (const link of ["show=picture", ...flat.split(" "), "rival=turned&angle=-30"]) {
    await assertOpens(page, link);
    await assertNew(link, "#result");
  }
  for (const link of ["turn=0,0", "turn=-25,18", "cut=0.4", "zoom=2"]) {
    await assertOpens(page, `onto=cube&cells=2&${link}`, link.startsWith("turn") ? "" : link);
    await assertNew(link, "#result");
  }
  for (const overlays of ["", "grid", "arrows", "ellipses", "contours", "mesh", "grid,mesh"]) {
    await assertOpens(page, `overlays=${overlays}`);
    await assertNew(overlays, "#result-marks");
  }
  await assertOpens(page, "tool=mark&region=0,0,0.5", "");
  assert.match(await page.textContent("#marked"), /30%/);
  assert.equal(await page.getAttribute("#mark", "aria-pressed"), "true");
  for (const tool of ["paint", "point"]) {
    await assertOpens(page, `mode=mass&cells=8&tool=${tool}`, "");
    assert.equal(await page.getAttribute("#brush", "aria-pressed"), String(tool === "paint"));
  }
  for (const form of ["embed", "present"]) {
    await assertOpens(page, `${form}=1&view=play`, "");
    assert.equal(await page.getAttribute("html", "class"), form);
  }
});

test("the seven lessons open with their prepared states", async (t) => {
  const page = await open(t);
  for (const [link, title, expected] of [
    ["lesson=1&peak=0.9", "Moving mass", "peak=0.9"],
    ["lesson=2", "Why this map is cheapest", "rival=concentric&overlays=grid"],
    ["lesson=3", "Brenier's theorem", "show=potential&overlays=arrows,contours"],
    ["lesson=4", "Centre matching", "overlays=grid"],
    ["lesson=5", "The picture as mass", "mode=mass&sample=rocket"],
    ["lesson=6", "From cube to ball", "onto=ball&sample=coffee&cut=0.25"],
    ["lesson=7&step=3", "How the equation is solved", "step=3"],
  ]) {
    const report = await assertOpens(page, link, expected);
    assert.equal(await page.textContent("#lesson h2"), title);
    if (link === "lesson=4") assert.equal(report.rounds, 1);
  }
});

test("the lab's keys pose the released problems", async (t) => {
  const page = await open(t);
  const assertPoses = async (link, flags) => {
    const report = await assertOpens(page, `view=lab&${link}`, link.replaceAll("+", "%2B"));
    const command = await page.textContent("#command");
    for (const flag of flags) assert.ok(command.includes(flag), `${flag} in ${command}`);
    return report;
  };
  for (const domain of "cube letter-l letter-c letter-s ball three-quarter-ball torus square disc flat-l".split(" ")) {
    const link = `domain=${domain}&h=1&degree=2&exact=x^2+y&equation=poisson`;
    const flags = [`--domain ${domain} `, "--h 1 ", "--degree 2 ", "--exact 'x^2+y'", "--equation poisson"];
    assert.ok((await assertPoses(link, flags)).l2 < 1e-10, domain);
  }
  for (const method of ["newton", "anderson", "iterative", "averaged"]) {
    const link = `domain=square&given=data&f=4&g=x^2+y^2&smoothness=2&method=${method}&adapt=1`;
    const flags = ["--f 4 ", "--g 'x^2+y^2'", "--smoothness 2", `--method ${method}`, "--adapt"];
    assert.ok((await assertPoses(link, flags)).converged, method);
  }
  await assertPoses("h=1&degree=2&exact=u3ds1&slice=0.25&thorough=1", []);
  assert.match(await page.textContent("#lab-results"), /z = 0\.25[^]*on 351 points/);
});

test("the hooks for scripts are there", async (t) => {
  const page = await open(t, "?threads=1#mode=mass&cells=32");
  assert.equal(await page.getAttribute("body", "data-threads"), "1");
  for (const hook of ["input#picture", "input#target-picture", "canvas#result", "#source", "#play", "#race"])
    assert.equal(await page.locator(hook).count(), 1, hook);
  const { cost } = await ready(page);
  const { values, mapped } = await page.evaluate(() => window.brenier.probe([[0, 0]]));
  assert.deepEqual([values.length, mapped[0].length], [1, 2]);
  await page.evaluate(() => window.brenier.paint({ from: [0, 0], to: [0.5, 0], radius: 0.3 }));
  assert.ok(Math.abs((await ready(page)).cost / cost - 1) > 0.01);
  await page.evaluate(() => window.brenier.paint("clear"));
  assert.ok(Math.abs((await ready(page)).cost / cost - 1) < 0.01);
  assert.ok((await page.evaluate(() => window.brenier.memoryBytes())) > 1e6);
});
