/** How the installed package's calls behave in Node.js: refusals, turns, aborts, progress and memory. */

import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";

import { assertAgrees, hill, newProject } from "./project.js";

const project = newProject();
const { blend, BrenierError, dirichlet, distance, distances, flow, plan, stipple, transport } = await project.load();
const [a, b] = [hill(18, 14), hill(36, 24)];
const dot = (at) => ({ values: Uint8Array.from({ length: 40 }, (_, own) => Number(own === at)), shape: [40] });
const having = (value) => ({ ...a, values: a.values.with(3 * 56 + 7, value) });
/** It takes minutes. */
const longSolve = (control) => flow(a, { steps: 10_000, cells: 1024, ...control });

test("bad input is refused by name and with a kind, and the solver goes on", async () => {
  const map = await transport(a, "disc", { mode: "mass" });
  const refusals = [
    [() => distance(a, { ...b, shape: [40, 55] }), "argument", /^b has the wrong length.*2200.*2240/],
    [() => distance(having(NaN), b), "picture", /^a has NaN at \[3, 7\]/],
    [() => transport(a, having(Infinity)), "picture", /^target has Infinity/],
    [() => transport(having(-1)), "picture", /^source has a negative value, -1 at \[3, 7\]/],
    [() => blend([a, { values: [], shape: [1e5, 1e5] }]), "too-large", /^inputs\[1\] is too large/],
    [
      () => transport({ values: new Float64Array(2 ** 26), shape: [8192, 8192] }),
      "too-large",
      /^source: too large for memory/,
    ],
    [() => transport(a, "disc", { mode: "mass", memory: 1e-6 }), "too-large", /memory/],
    [() => distance(a, { values: [0, 0], shape: [2] }), "picture", /b has no mass.*heavy: "dark"/],
    [() => distance({ values: [1, "2"], shape: [2] }, b), "picture", /^a has "2" at \[1\]/],
    [() => distance({ ...a, shape: [40.5, 56] }, b), "argument", /^a needs a shape/],
    [() => distance(a.values, b), "argument", /^a must be \{values, shape\}/],
    [() => transport(dot(1)), "picture", /^source: it has shape \[40\]/],
    [
      () => transport({ data: new Uint8ClampedArray(12), width: 2, height: 2 }),
      "argument",
      /^source has the wrong length/,
    ],
    [() => transport({ ...a, spacing: [1, -1] }), "setting", /^source: spacing/],
    [() => transport(a, "disk"), "argument", /disk.*disc/],
    [() => transport(a, "disc", { contrats: 5 }), "setting", /^contrats: there is no such setting.*contrast/],
    [() => transport(a, "disc", { mode: "mass", cells: "many" }), "argument", /^cells: /],
    [() => transport(a, "disc", { signal: new AbortController() }), "argument", /^signal/],
    [() => distance(a, b, { spacing: [2, 2] }), "setting", /^spacing: it belongs to an input/],
    [() => dirichlet("cube", { exact: "u3ds3", h: 0.25, degree: 16, memory: 1e4 }), "crashed", /lack of memory/],
    [() => stipple(a, -5), "setting", /^points/],
    [() => stipple(a), "setting", /^points/],
    [() => blend([a, b], { weights: 3 }), "setting", /^weights/],
    [() => plan([[0], [NaN]], [[1]]), "argument", /^sources\[1\]/],
    [() => plan([[0], [1]], [[1]], { source_weights: [1, -1] }), "setting", /^source_weights: it has -1 at \[1\]/],
    [() => plan([[0], [1]], [[1]], { target_weights: [1, 1] }), "setting", /^target_weights/],
    [() => map.density(2), "setting", /^time/],
    [() => map.probe([[3, 0]]), "setting", /outside/],
    [() => map.draw({ sise: 9 }), "setting", /^sise/],
  ];
  for (const [call, kind, message] of refusals) {
    await assert.rejects(call(), (error) => {
      assert.ok(error instanceof BrenierError, `${call}: ${error}`);
      assert.equal(error.kind, kind, `${call}: ${error.message}`);
      assert.match(error.message, message);
      return true;
    });
    assertAgrees(await distance(dot(2), dot(5)), 3, "the next call");
  }
  await assert.rejects(transport(a, "disc", { mode: "mass", contrast: 0.5 }), { kind: "setting", setting: "contrast" });
});

test("notes advise options, and no large value is taken for a missing one", async () => {
  const ink = (paper) => ({ ...a, values: Uint8Array.from(a.values, (height) => (height > 0.5 ? 0 : paper)) });
  const notesOn = async (paper, heavy) => (await stipple(ink(paper), 9, { heavy })).report.notes.join(" ");
  assert.match(await notesOn(255, "light"), /dark heavy with heavy: "dark"/);
  assert.match(await notesOn(250, "dark"), /set empty_below to/);
  assertAgrees(await distance({ values: [1e20, 1, 0], shape: [3] }, dot(2)), 2, "from the peak");
});

test("a distance that has not converged is no number, and its report says so", async () => {
  const stripes = (period) => ({
    values: Array.from({ length: 256 ** 2 }, (_, at) => Number((at + period * (at >> 8)) % 16 < 3)),
    shape: [256, 256],
  });
  const [inputs, tight] = [[stripes(1), stripes(15)], { memory: 0.003 }];
  assert.equal((await distances(inputs, tight)).report.converged, false);
  await assert.rejects(distance(...inputs, tight), { kind: "not-converged", message: /about \d/ });
});

test("calls made at once each get their own answer, also from one array that is filled again", async () => {
  const moving = dot(0);
  const calls = Array.from({ length: 39 }, (_, index) => {
    moving.values.fill(0)[index + 1] = index % 10 === 5 ? 0 : 1;
    return distance(dot(0), moving).then(Math.round, ({ kind }) => kind);
  });
  assert.deepEqual(
    await Promise.all(calls),
    calls.map((_, index) => (index % 10 === 5 ? "picture" : index + 1)),
  );
});

test("more maps than the worker keeps all answer as they did alone", async () => {
  const solve = (x) => transport(hill(x, 8, [16, 24]), "disc", { mode: "mass", cells: 16 });
  const places = Array.from({ length: 20 }, (_, x) => x);
  const alone = [];
  for (const x of places) alone.push(await (await solve(x)).probe([[0.2, 0.1]]));
  const maps = await Promise.all(places.map(solve));
  assert.deepEqual(await Promise.all(maps.map((map) => map.probe([[0.2, 0.1]]))), alone);
  assert.equal(new Set(alone.map(({ values }) => values[0])).size, 20);
});

test("an abort rejects its own call only, and earlier maps and later calls work", async () => {
  const map = await transport(a, b, { mode: "mass" });
  const before = await map.forward();
  const [running, waiting] = [new AbortController(), new AbortController()];
  const calls = [
    longSolve({ signal: running.signal }),
    distance(a, b, { signal: waiting.signal }),
    distance(dot(1), dot(8)),
  ];
  const aborted = { kind: "cancelled", name: "AbortError" };
  waiting.abort("why");
  await assert.rejects(calls[1], { ...aborted, cause: "why" });
  setTimeout(() => running.abort(), 200);
  await assert.rejects(calls[0], aborted);
  assertAgrees(await calls[2], 7, "the call behind them");
  assert.deepEqual(await map.forward(), before);
  await assert.rejects(map.forward({ signal: waiting.signal }), aborted);
});

test("an abort at any moment of a call's start stops its work", { timeout: 60_000 }, async () => {
  for (let turns = 0; turns < 12; turns++) {
    await distance(dot(1), dot(8));
    const stop = new AbortController();
    const call = longSolve({ signal: stop.signal });
    for (let turn = 0; turn < turns; turn++) await undefined;
    stop.abort();
    await assert.rejects(call, { kind: "cancelled" });
  }
  assertAgrees(await distance(dot(1), dot(8)), 7, "the next call");
});

test("progress comes before the result and never after it, and a listener's error is the call's", async () => {
  const heard = [];
  await transport(a, "disc", { mode: "mass", onProgress: (progress) => heard.push(progress) });
  const count = heard.length;
  await distance(a, b);
  assert.ok(count > 0 && heard.length === count && heard.every(({ residual }) => residual >= 0));

  const own = new Error("mine");
  const onStep = () => assert.fail(own);
  await assert.rejects(flow(a, { steps: 10_000, onStep }), (error) => error === own);
});

test("a thousand calls in a row leave the memory level, and the program ends by itself", async () => {
  project.write(
    "thousand.js",
    `import { distance, transport } from "brenier";
    const [a, b] = [(${hill})(40, 50, [256, 256]), (${hill})(60, 50, [256, 256])];
    const sizes = [];
    const control = { signal: new AbortController().signal, onProgress() {} };
    const calls = [
      () => transport(a, "disc", { mode: "mass", cells: 8, ...control }).then((map) => map.probe([[0, 0]])),
      () => distance(a, b, { tolerance: 0.5, ...control }),
      () => transport(a, "disc", { mode: "mass", contrast: 0 }).catch(() => {}),
    ];
    for (let call = 0; call <= 1200; call++) {
      await calls[call % 3]();
      if (call % 50 === 0) gc();
      if (call % 200 === 0) sizes.push(process.memoryUsage().rss / 1e6);
    }
    console.log(JSON.stringify(sizes));`,
  );
  const [, warm, ...later] = JSON.parse(await project.run(process.execPath, ["--expose-gc", "thousand.js"]));
  // Keeping the maps or the inputs would add over 200 MB. The engine's compiler and heaps take up to 30.
  assert.ok(later.at(-1) - warm < 60, `${warm} MB, and then ${later}`);
});

test("the solver starts although garbage is collected meanwhile", async () => {
  const script = `import { threadCount } from "brenier";
    setInterval(gc, 1).unref();
    console.log(await threadCount());`;
  project.write("collecting.js", script);
  assert.equal(await project.run(process.execPath, ["--expose-gc", "collecting.js"]), "1\n");
});

test("a solver that cannot be loaded says so, and a later call tries again", async () => {
  const other = newProject();
  const file = other.path("node_modules/brenier/wasm/plain/brenier_bg.wasm");
  const own = await other.load();
  renameSync(file, `${file}.away`);
  await assert.rejects(own.distance(a, b), { kind: "unavailable", message: /brenier_bg\.wasm/ });
  renameSync(`${file}.away`, file);
  assertAgrees(await own.distance(dot(2), dot(5)), 3, "the next call");
});
