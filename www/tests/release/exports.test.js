/** The wasm exports of 9d5d4d7, called as a script would. A failure here is a broken promise: see docs/stability.md. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import init, * as brenier from "../../wasm/plain/brenier.js";

const { Job, Mesh, Slices, Source } = brenier;
const read = (path) => readFileSync(new URL(path, import.meta.url));
const { memory } = await init({ module_or_path: read("../../wasm/plain/brenier_bg.wasm") });

const assertNear = (found, expected, tolerance) =>
  assert.ok(
    found.length === expected.length && expected.every((own, index) => Math.abs(found[index] - own) < tolerance),
    `${found} is not near ${expected}`,
  );
const assertFields = (object, type, names) =>
  names.split(" ").forEach((name) => assert.equal(typeof object[name], type, name));
const start = (bytes, length) => Buffer.from(bytes.subarray(0, length)).toString("latin1");

/** Black on the left, and white on the right. */
function halves() {
  const slices = new Slices();
  slices.add(2, 1, Uint8ClampedArray.of(0, 0, 0, 255, 255, 255, 255, 255));
  const source = slices.finish();
  slices.free();
  return source;
}

const EXPORTS = {
  Answer: "free probe report slice vtu",
  Job: "free solve startFrom",
  Mesh: "free solve",
  RivalWarp: "cost draw free gif sample",
  Slices: "add finish free",
  Source: "clearPaint density draw free paint shape",
  Warp: "draw free gif preimages probe report rival sample skeleton summary table",
};
const FUNCTIONS = "default initSync publishedRows readHeader recomputeRow threadCount watchPool";

test("both builds have the released names", async () => {
  // The pool's helper listens for messages as soon as it is loaded.
  globalThis.self = new EventTarget();
  const threaded = await import("../../wasm/threads/brenier.js").finally(() => delete globalThis.self);
  for (const build of [brenier, threaded]) {
    assertFields(build, "function", FUNCTIONS);
    for (const [name, methods] of Object.entries(EXPORTS)) assertFields(build[name].prototype, "function", methods);
  }
  assertFields(threaded, "function", "initThreadPool");
  assert.equal(brenier.threadCount(), 1);
  assert.equal(new Int32Array(memory.buffer, brenier.watchPool(), 1)[0], 0);
});

test("sources are made, painted and drawn", () => {
  const { format, size, advice } = brenier.readHeader(read("../../../tests/references/camera.png"));
  assert.deepEqual([format, size, typeof advice], ["PNG", [256, 256], "string"]);
  assert.deepEqual(Source.volume("balls").shape(), Uint32Array.of(96, 96, 96));
  const array = "\x93NUMPY\x01\x00\x3a\x00{'descr': '|u1', 'fortran_order': False, 'shape': (1, 2)}\n\x00\xff";
  const plain = { shape: [2, 1], values: Float64Array.of(1, 3) };
  assert.deepEqual(Source.fromNpy(Buffer.from(array, "latin1")).density(3, "light"), plain);

  const source = halves();
  source.paint({ from: [0, 0], to: [0.5, 0], radius: 0.2 });
  assert.notDeepEqual(source.density(3, "light"), plain);
  source.clearPaint();
  assert.deepEqual(source.density(3, "light"), plain);
  const view = { size: 4, time: 0, turn: [0, 0], cut: 0, zoom: 1, show: { kind: "picture" } };
  assert.deepEqual(source.draw(view, false).slice(28, 32), Uint8ClampedArray.of(255, 255, 255, 255));
  assert.equal(source.draw({ size: 4, show: { kind: "density", contrast: 3, heavy: "dark" } }, true).length, 64);
});

test("a job is solved, reported, probed, drawn, exported and raced", () => {
  const steps = [];
  const settings = { mode: "free", centre: [0, 0], rounds: null, cells: 8, memory: 0.5, unknown: "is ignored" };
  const warp = new Job(halves(), "disc", settings).solve((progress) => void steps.push(progress));
  assertFields(steps[0], "number", "iteration round residual step");
  const [summary, report] = [warp.summary(), warp.report()];
  assertFields(summary, "number", "iterations seconds rounds extra_blur");
  assertFields(report, "number", "cost mass_error boundary_error folded");
  assert.deepEqual(report, { ...report, ...summary, converged: true, complete: true });
  assert.deepEqual(
    report.notes.map((note) => note.includes('"unknown"')),
    [true],
  );
  assert.deepEqual([summary.iterations, summary.cells[0]], [steps.length, 8]);

  const { values, mapped } = warp.probe([[0.5, 0.25]]);
  assert.deepEqual(warp.sample(Float64Array.of(0.5, 0.25)), Float64Array.of(...mapped[0], values[0]));
  assertNear(warp.preimages(mapped)[0], [0.5, 0.25], 1e-8);
  const { edges, points, stride } = warp.skeleton();
  assert.deepEqual([edges[0].flat().length, points[0].length, stride], [4, 2, 1]);
  assert.equal(start(warp.table("npy", false), 6), "\x93NUMPY");
  assert.equal(start(warp.table("csv", true), 21), "x,y,source_x,source_y");

  const rivals = [{ kind: "concentric" }, { kind: "knothe" }, { kind: "turned", degrees: 90 }].map((rival) =>
    warp.rival(rival),
  );
  assert.ok(rivals.every((rival) => rival.cost() > report.cost));
  assert.deepEqual(rivals[0].sample(Float64Array.of(1, 0, 3, 0)), Float64Array.of(1, 0, NaN, 3, 0, NaN));
  assert.ok(Number.isNaN(rivals[2].sample(Float64Array.of(0, 0))[2]));
  for (const map of [warp, rivals[0]]) {
    assert.deepEqual(map.draw({ size: 8 }).slice(152, 156), Uint8ClampedArray.of(255, 255, 255, 255));
    assert.equal(start(map.gif({ size: 8 }), 6), "GIF89a");
  }
});

test("a job previews, starts from another, goes onto a picture, and is cancelled", () => {
  const [settings, coarse] = [{ mode: "mass", contrast: 3, heavy: "light", cells: 32 }, []];
  const job = new Job(halves(), "square", settings);
  const cold = job.solve(null, (preview) => (coarse.push(preview.summary().cells[0]), preview.free()));
  assert.ok(coarse.length > 0 && coarse.every((cells) => cells < 32));
  assertNear(cold.probe([[0, 0]]).mapped[0], [-0.5, 0], 2e-2);
  job.startFrom(cold);
  assert.ok(job.solve().summary().iterations < cold.summary().iterations);
  assert.ok(Job.ontoPicture(halves(), halves(), settings).solve().report().cost < 1e-5);
  for (const onto of ["ball", "cube"]) assert.equal(new Job(halves(), onto, { cells: 2 }).solve().skeleton(), null);

  assert.throws(() => new Job(halves(), "disc", {}).solve(() => false), { name: "Error", message: "cancelled" });
  assert.throws(() => new Job(halves(), "disc", { rounds: 0 }).solve(), { name: "Error", message: /^rounds: / });
  assert.throws(() => new Job(halves(), "blob", {}), Error);
});

test("a Dirichlet problem is solved, reported, probed, sliced and exported", () => {
  const steps = [];
  const choices = { equation: "monge-ampere", degree: 3, smoothness: 1, method: "iterative", stop: "settled" };
  const finer = { adapt: false, max_simplices: 99, collocation_degree: 4, a: 4, p: 5, max_iterations: 99, memory: 0.5 };
  const answer = Mesh.named("square", 0.5).solve({ exact: "x^2 + y^2", ...choices, ...finer }, (now) =>
    steps.push(now),
  );
  const report = answer.report(11);
  assertFields(report, "number", "iterations seconds folded l2 h1 h2 max dimension simplices unknowns");
  assertFields(report.work, "number", "assemblies assembly_seconds factorisations factorisation_seconds");
  assertFields(report.history[0], "number", "iteration residual rms_residual running_mean laplacian folded rho l2");
  assert.deepEqual([report.converged, report.notes, report.history[0].contraction], [true, [], null]);
  assert.equal(steps.at(-1).iteration, report.iterations);
  assertNear(answer.probe([[0.5, 0.25]]).mapped[0], [1, 0.5], 1e-7);
  const { z, values, errors } = answer.slice(0, 2);
  assert.ok(z === 0 && values instanceof Float64Array && errors instanceof Float64Array);
  assertNear([...values, ...errors], [0.625, 1.125, 0.125, 0.625, 0, 0, 0, 0], 1e-7);
  assert.match(start(answer.vtu(), 200), /<VTKFile/);

  const cube = Mesh.fromGmsh(read("../../../tests/meshes/cube-4.1.msh"));
  assert.equal(cube.solve({ f: "8", g: "x^2 + y^2 + z^2", degree: 2 }).report(2).dimension, 3);
  const rows = brenier.publishedRows();
  const own = rows.findIndex(({ table, by }) => table === 4 && by === "paper");
  assertFields(rows[own], "string", "by solution domain doubt");
  assert.ok(brenier.recomputeRow(own, () => true).report(11).l2 < rows[own].l2);
});
