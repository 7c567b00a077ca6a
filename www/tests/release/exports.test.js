/**
 * The wasm exports of 9d5d4d7 and 9a2babc, called as a script would. A failure here is a broken promise: see
 * docs/stability.md.
 */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import initDecoders, * as decoders from "../../wasm/decoders/brenier.js";
import init, * as brenier from "../../wasm/plain/brenier.js";

const { BlendJob, Job, Mesh, Reader, Slices, Source } = brenier;
const read = (path) => readFileSync(new URL(path, import.meta.url));
const { memory } = await init({ module_or_path: read("../../wasm/plain/brenier_bg.wasm") });

// Node.js has no such class.
globalThis.ImageData = class {
  constructor(data, width) {
    Object.assign(this, { data, width, height: data.length / 4 / width });
  }
};

const assertNear = (found, expected, tolerance) =>
  assert.ok(
    found.length === expected.length && expected.every((own, index) => Math.abs(found[index] - own) < tolerance),
    `${found} is not near ${expected}`,
  );
const assertFields = (object, type, names) =>
  names.split(" ").forEach((name) => assert.equal(typeof object[name], type, name));
const assertArrays = (object, type, names) =>
  names.split(" ").forEach((name) => assert.ok(object[name] instanceof type, name));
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
  Answer: "free pieces probe report slice vtu",
  Blend: "draw drawAverage drawEstimate free npy report",
  BlendJob: "add free solve",
  Job: "free solve startFrom",
  Mesh: "free solve",
  Reader: "addDecoded addImage finish free",
  Recolouring: "difference draw free report",
  RivalWarp: "cost draw free gif preimages probe sample scene table",
  Scene: "colouring cutout draw free inside levelTriangles mesh",
  Slices: "add addImage finish free",
  Source:
    "cells clearPaint density draw free halfSides looksLikeShape paint recolour scene shape stipple weigh weighedScene",
  Stipple: "cells draw free report svg",
  Warp: "draw free gif preimages probe report rival sample scene skeleton solverEdges summary table",
};
const FUNCTIONS =
  "constants default headerForBrowser initSync planPoints publishedRows readHeader recomputeRow threadCount watchPool";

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

test("a panic can name its file, and no module holds a path of the machine that built it", () => {
  for (const build of ["plain", "threads", "decoders"]) {
    const bytes = read(`../../wasm/${build}/brenier_bg.wasm`).toString("latin1");
    assert.ok(/src\/formats\/[a-z/]+\.rs/.test(bytes), build);
    assert.equal(/\.cargo\/|\.rustup\/|\/rustlib\//.exec(bytes)?.[0], undefined, build);
  }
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

test("the constants and the errors keep their fields", () => {
  const { defaults, limits, domains, paper_grid, gradients } = brenier.constants();
  assert.deepEqual([defaults.settings.contrast, defaults.view.size, defaults.problem.degree], [10, 512, 5]);
  assertArrays(limits, Array, "contrast zoom degree smoothness");
  assert.deepEqual([domains[0], paper_grid], [{ ...domains[0], name: "square", dimension: 2 }, 351]);
  assert.deepEqual([gradients.sequential[0].length, gradients.diverging[0].length], [3, 3]);

  const solve = (settings, observe) => () => new Job(halves(), "disc", settings).solve(observe);
  assert.throws(solve({ rounds: 0 }), { setting: "rounds" });
  for (const [kind, fail] of Object.entries({
    setting: solve({ rounds: 0 }),
    "too-large": solve({ memory: 1e-6 }),
    cancelled: solve({}, () => false),
    argument: solve({ mode: "blob" }),
    picture: () => Source.fromNpy(new Uint8Array()),
    mesh: () => Mesh.fromGmsh(new Uint8Array()),
    breakdown: () => Mesh.named("square", 1).solve({ f: "1", g: "1e300x^2" }),
  }))
    assert.throws(fail, { kind, detail: /./ });
});

test("files are decoded, read and weighed", async () => {
  await initDecoders({ module_or_path: read("../../wasm/decoders/brenier_bg.wasm") });
  assertFields(decoders, "function", "initSync");
  const matrix = Buffer.from("0;2\n4;6");
  assert.equal(brenier.headerForBrowser(matrix), undefined);
  const { format, size, advice } = brenier.headerForBrowser(read("../../../tests/references/camera.png"));
  assert.deepEqual([format, size, typeof advice], ["PNG", [256, 256], "string"]);

  const options = { range: [0, 8], spacing: [1, 4], memory: 0.5, most_pixels: 100 };
  const decoded = decoders.decode(matrix, options);
  assert.ok(decoded.bytes instanceof Uint8Array && "layout" in decoded);
  const reader = new Reader(options);
  reader.addDecoded("matrix", decoded);
  const source = reader.finish();
  assert.deepEqual(source.halfSides(), Float64Array.of(0.25, 1, 1));
  const weighed = source.weigh({ contrast: Infinity, heavy: "dark", empty_below: 0.3, is_shape: false });
  assert.deepEqual(weighed, { shape: [2, 2], values: Float64Array.of(0.5, 0, 1, 0.75) });
  assert.deepEqual([source.looksLikeShape(), Source.volume("torus").looksLikeShape()], [false, true]);

  const white = new ImageData(new Uint8ClampedArray(8).fill(255), 2);
  const stack = new Reader({});
  stack.addImage("a", white);
  stack.addImage("b", white, "A note.");
  assert.deepEqual(stack.finish().shape(), Uint32Array.of(2, 1, 2));
  const slices = new Slices();
  slices.addImage(white);
  assert.deepEqual(slices.finish().shape(), Uint32Array.of(2, 1, 1));
});

test("a job with empty parts names its solver, and gives a scene", () => {
  const settings = { mode: "mass", contrast: "inf", empty_below: 0.1, solver: "sinkhorn", blur: 0.1, cells: 16 };
  const warp = Job.ontoPicture(halves(), halves(), settings).solve();
  assertFields(warp.report(), "number", "distance background");
  assert.equal(warp.summary().solver, "sinkhorn");

  const scene = warp.scene();
  const mesh = scene.mesh();
  assertArrays(mesh, Float32Array, "before after potential masses");
  assert.deepEqual([mesh.shape.length, typeof mesh.extent], [3, "number"]);
  const { source_mask, fill, target_mask } = scene.cutout();
  const relit = scene.colouring({ kind: "relit" }, 64);
  for (const { shape, rgba } of [source_mask, fill, target_mask[0], relit])
    assert.ok(rgba instanceof Uint8ClampedArray && rgba.length === 4 * shape[0] * shape[1] * shape[2]);
  assert.deepEqual([target_mask[1], relit.scale, relit.paint], [[1, 0.5, 1], null, null]);
  assertFields(relit.relighting, "number", "floor slope growth");
  assert.ok(relit.relighting.densities instanceof Float32Array && relit.relighting.heavy === "light");
  const { scale } = scene.colouring({ kind: "area" });
  assertFields(scale, "number", "offset per_grey per_field");
  assert.deepEqual([scale.colours[0].length, scale.field], [3, "swelling"]);
  assert.equal(scene.draw({ size: 4, show: { kind: "mass" } }).data.length, 64);

  const painted = halves();
  painted.paint({ from: [0, 0], to: [0.5, 0], radius: 0.2 });
  const { side, cover } = painted.scene(false).colouring({ kind: "picture" }).paint;
  assert.ok(cover instanceof Float32Array && cover.length === side * side);
});

test("a solid gives its inside, its levels and its solver's edges, and a rival all that a map does", () => {
  const inside = halves().weighedScene({}, true).inside();
  assertFields(inside, "number", "slope_unit layers brick");
  assertArrays(inside, Uint8Array, "tints bricks");
  assert.ok(inside.slopes instanceof Int8Array && inside.shape.length === 3);
  const solid = new Job(halves(), "cube", { cells: 2 }).solve();
  assert.ok(solid.solverEdges() instanceof Float64Array && solid.solverEdges().length > 0);
  assert.ok(solid.scene().levelTriangles() instanceof Float32Array);
  assert.notDeepEqual(solid.draw({ size: 8, see_through: 0.5 }), solid.draw({ size: 8 }));

  const rival = new Job(halves(), "disc", { cells: 2 }).solve().rival({ kind: "concentric" });
  assertNear(rival.preimages(rival.probe([[0.5, 0.125]]).mapped)[0], [0.5, 0.125], 1e-6);
  assert.equal(start(rival.table("csv", false), 21), "x,y,mapped_x,mapped_y");
  assert.equal(rival.scene().cutout(), undefined);
});

test("pictures are blended, stippled and recoloured", () => {
  const cancelled = { kind: "cancelled" };
  const job = new BlendJob();
  [halves(), halves()].forEach((source) => job.add(source));
  const weights = Float64Array.of(1, 3);
  assert.throws(() => job.solve(weights, {}, () => false), cancelled);
  const blend = job.solve(weights, { contrast: Infinity });
  assertFields(blend.report(), "number", "rounds iterations seconds");
  assertArrays(blend.report(), Array, "distances notes");
  assert.deepEqual(blend.report(), { ...blend.report(), converged: true, weights: [0.25, 0.75] });
  const view = { size: 4 };
  for (const image of [blend.draw(view), blend.drawEstimate(weights, view), blend.drawAverage(weights, view)])
    assert.equal(image.height, 4);
  assert.equal(start(blend.npy(), 6), "\x93NUMPY");

  assert.throws(() => halves().stipple(5, {}, () => false), cancelled);
  const stipple = halves().stipple(5, { heavy: "dark" });
  assertFields(stipple.report(), "number", "iterations seconds cost mass_error radius");
  assertArrays(stipple.report(), Array, "sites weights notes");
  assert.deepEqual([stipple.report().converged, stipple.cells().outlines.length], [true, 5]);
  assert.deepEqual([stipple.draw().width, stipple.draw(16).width], [256, 16]);
  assert.match(start(stipple.svg("five", 16), 200), /width="16".*<title>five/s);

  // Only palettes of many colours take long enough to be observed.
  const noise = Uint8ClampedArray.from({ length: 4096 }, (_, byte) => 255 * Math.abs(Math.sin(byte * byte)));
  const slices = new Slices();
  slices.add(32, 32, noise);
  const motley = slices.finish();
  assert.throws(() => motley.recolour(motley, () => false), cancelled);
  const recolouring = halves().recolour(halves());
  assertFields(recolouring.report(), "number", "iterations seconds difference_before difference_after");
  const difference_after = recolouring.difference(1);
  assert.deepEqual(recolouring.report(), { ...recolouring.report(), converged: true, notes: [], difference_after });
  assert.deepEqual([recolouring.draw(1).width, recolouring.draw(0.5, 1).width], [2, 1]);
});

test("plans and cells are found between points", () => {
  const clouds = { sources: [[0]], targets: [[-4], [4]], source_weights: [1], target_weights: [1, 3] };
  const plan = brenier.planPoints({ ...clouds, cost: "square" });
  assertFields(plan, "number", "iterations mass_error");
  assertArrays(plan, Array, "source_prices target_prices");
  assert.deepEqual([plan.converged, plan.cost], [true, 8]);
  assert.deepEqual(plan.shipments[1], { ...plan.shipments[1], from: 0, to: 1, mass: 0.75 });
  const entropic = { ...clouds, cost: "distance", epsilon: 1, tolerance: 1e-6, max_scalings: 50 };
  assertNear([brenier.planPoints(entropic, () => true).cost], [4], 1e-5);

  const sites = [-0.5, 0.5].map((x) => [x, 0]);
  const { converged, weights, masses, cost, outlines } = halves().cells({ contrast: 3 }, sites);
  assert.ok(converged && weights[0] > weights[1] && cost > 0 && outlines[0][0].length === 2);
  assertNear(masses, [0.5, 0.5], 1e-6);
  assertNear(halves().cells({ contrast: 3 }, sites, Float64Array.of(0, 0)).masses, [0.25, 0.75], 1e-9);
});

test("a Dirichlet problem takes a tolerance, and gives its estimate and its pieces", () => {
  const problem = { exact: "exp(x + y/2)", equation: "poisson", degree: 3, plain: true };
  const answer = Mesh.named("square", 1).solve({ ...problem, tolerance: 1e-4 });
  const { estimated_error, simplices, notes } = answer.report(2);
  assert.ok(estimated_error < 4e-4 && simplices > 2 && notes.length === 0);
  assert.equal(answer.slice(0, 2).estimates.length, 4);

  const pieces = Mesh.named("cube", 1).solve(problem).pieces();
  assertArrays(pieces, Array, "nodes cells coarse_cells boundary");
  assertArrays(pieces, Float32Array, "points values errors estimates");
  assert.deepEqual([pieces.errors.length, pieces.estimates.length], [pieces.values.length, pieces.values.length]);
});
