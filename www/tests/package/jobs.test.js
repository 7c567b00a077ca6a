/** Each job of the installed package in Node.js, against the command line or the mathematics. */

import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { meanDifference } from "../pictures.js";
import { assertAgrees, hill, inCheckout, newProject, PHOTO, pixelsIn } from "./project.js";

const { command, load, path, readNpy, write } = newProject();
const brenier = await load();
const [a, b, photo] = [hill(18, 14), hill(36, 24), pixelsIn(PHOTO)];
write("a.npy", a);
write("b.npy", b);
copyFileSync(PHOTO, path("photo.png"));

function assertSamePicture(found, name) {
  const expected = pixelsIn(path(name));
  assert.deepEqual([found.width, found.height], [expected.width, expected.height], name);
  assert.ok(meanDifference(found, expected) < 0.05, name);
}

test("the main job: a photo onto the disc and the ball", async () => {
  for (const [onto, mode] of [
    ["disc", "free"],
    ["disc", "mass"],
    ["ball", "free"],
  ]) {
    const map = await brenier.transport(photo, onto, { mode });
    const expected = await command(`warp photo.png --onto ${onto} --mode ${mode} --time 0.7 --size 96 -o out.png`);
    assert.ok(map.report.converged);
    assertAgrees(map.report.cost, expected.cost, `${mode} onto the ${onto}`);
    assertSamePicture(await map.draw({ size: 96, time: 0.7 }), "out.png");
  }
});

test("the map, its inverse, the potential and the density are the command's exports", async () => {
  const volume = {
    values: Uint16Array.from({ length: 6 * 8 * 10 }, (_, at) => 100 * at),
    shape: [6, 8, 10],
    spacing: [1, 1, 2],
  };
  write("volume.npy", volume);
  const cases = [
    ["a.npy --mode mass", [0.3, -0.2], () => brenier.transport(a, undefined, { mode: "mass" })],
    ["a.npy --onto b.npy --mode mass", [0.3, -0.2], () => brenier.transport(a, b, { mode: "mass" })],
    [
      "volume.npy --spacing 1,1,2 --mode mass --cells 12",
      [0.3, -0.2, 0.1],
      () => brenier.transport(volume, undefined, { mode: "mass", cells: 12 }),
    ],
  ];
  for (const [words, point, solve] of cases) {
    const map = await solve();
    write("points.json", JSON.stringify({ points: [point] }));
    const exports = "--export-potential u.npy --export-density rho.npy --time 0.4";
    const forward = await command(`warp ${words} --probe points.json --export map.npy ${exports}`);
    const back = await command(`warp ${words} --probe points.json --export inverse.npy --inverse`);
    const probe = await map.probe({ values: Float64Array.from(point), shape: [1, point.length] });
    assertAgrees([probe.values, probe.mapped[0]], [forward.values, forward.mapped[0]], `${words}: probe`);
    assertAgrees(await map.preimages([point]), back.preimages, `${words}: preimages`);
    assertAgrees(await map.forward(), readNpy("map.npy"), `${words}: map`);
    assertAgrees(await map.inverse(), readNpy("inverse.npy"), `${words}: inverse`);
    assertAgrees(await map.potential(), readNpy("u.npy"), `${words}: potential`);
    assertAgrees(await map.density(0.4), readNpy("rho.npy"), `${words}: density`);
  }
});

test("distances between arrays, a picture, vectors and values with a range", async () => {
  const expected = await command("distance a.npy b.npy photo.png --export matrix.npy");
  assertAgrees(await brenier.distance(a, b), expected.distances[0][1], "distance");
  assertAgrees((await brenier.distances([a, b, photo])).matrix, readNpy("matrix.npy"), "matrix");

  const vector = (values, more) => ({ values, shape: [values.length], spacing: [0.5, 0.5], ...more });
  const dipped = vector(Int16Array.of(-7, 0, 0, 9), { range: [0, 9] });
  assertAgrees(await brenier.distance(vector([2, 0, 0, 0]), dipped), 1.5, "three half pixels");
});

test("a blend", async () => {
  const found = await brenier.blend([a, b], { weights: Float32Array.of(1, 3), blur: 0.05 });
  const expected = await command("blend a.npy b.npy --weights 1,3 --blur 0.05 --export rho.npy --size 64 -o out.png");
  assertAgrees(found.report.distances, expected.distances, "distances");
  assertAgrees(found.masses, readNpy("rho.npy"), "masses");
  assertSamePicture(await found.draw({ size: 64 }), "out.png");
});

test("a stipple", async () => {
  const found = await brenier.stipple(a, 50, { contrast: 20 });
  const expected = await command("stipple a.npy --points 50 --contrast 20 --size 70 -o out.png");
  assertAgrees(found.sites, { values: expected.sites.flat(), shape: [50, 2] }, "sites");
  assertSamePicture(await found.draw({ size: 70 }), "out.png");
  assert.equal((await found.svg({ width: 80 })).match(/<circle/g).length, 50);
});

test("a recolouring", async () => {
  const found = await brenier.recolour(a, photo);
  const expected = await command("recolour a.npy --like photo.png -o out.png");
  await command("recolour a.npy --like photo.png --time 0.5 -o half.png");
  assertAgrees(found.report.difference_before, expected.difference_before, "difference");
  assertSamePicture(found.image, "out.png");
  assertSamePicture(await found.draw({ time: 0.5 }), "half.png");
});

test("on a line a plan keeps the order, and an unbalanced one drops what is too far", async () => {
  const sources = { values: Float64Array.of(0, 5, 1), shape: [3, 1] };
  const found = await brenier.plan(sources, [[2], [50], [0.5]], { cost: "square" });
  assert.deepEqual(Object.fromEntries([...found.from].map((from, at) => [from, found.to[at]])), { 0: 2, 1: 1, 2: 0 });
  assertAgrees([...found.mass], [1 / 3, 1 / 3, 1 / 3], "masses");
  const earned = [...found.source_prices, ...found.target_prices].reduce((sum, price) => sum + price / 3, 0);
  assertAgrees(earned, found.report.cost, "duality");

  const weights = { source_weights: Uint8Array.of(1, 1, 1), target_weights: [1, 2, 1] };
  const partial = await brenier.unbalancedPlan(sources, [[2], [50], [0.5]], 2, weights);
  assertAgrees(
    [[...partial.sent], [...partial.received]],
    [
      [1, 0, 1],
      [1, 0, 1],
    ],
    "what is sent and received",
  );
});

test("a lens", async () => {
  const found = await brenier.lens(a, { cells: 32, width: 60, contrast: 10 });
  const expected = await command("lens a.npy --cells 32 --width 60 --contrast 10 -o lens.stl -o out.png --size 48");
  assertAgrees(found.report.relief, expected.relief, "relief");
  assertSamePicture(await found.draw({ size: 48 }), "out.png");
  const [{ vertices, facets }, stl] = [await found.solid(), Buffer.from(await found.stl())];
  assert.deepEqual([facets.shape, stl.length], [[expected.facets, 3], readFileSync(path("lens.stl")).length]);
  assert.equal(stl.readFloatLE(84 + 12), vertices.values[3 * facets.values[0]]);
  assert.equal(
    Buffer.from(await found.obj())
      .toString()
      .match(/^v /gm).length,
    vertices.shape[0],
  );
});

test("a flow, with every step on the way", async () => {
  const steps = [];
  const room = { walls: [{ from: [0, 0.7], to: [0, 0] }], door: [0.6, 0] };
  const found = await brenier.flow(a, { pull: 0.5, steps: 5, cells: 56, ...room, onStep: (step) => steps.push(step) });
  const expected = await command(
    "flow a.npy --pull 0.5 --steps 5 --cells 56 --wall 0,0.7,0,0 --door 0.6,0 --export rho.npy --size 56 -o out.png",
  );
  assertAgrees(found.report.energies, expected.energies, "energies");
  assertAgrees(found.masses, readNpy("rho.npy"), "masses");
  assertSamePicture(await found.draw({ size: 56 }), "out.png");
  assert.deepEqual(
    steps.map(({ step }) => step),
    [0, 1, 2, 3, 4, 5],
  );
  assert.deepEqual(steps[5].masses, found.masses);
  assert.notDeepEqual(steps[4].masses, found.masses);
});

test("the Dirichlet problem, on a named domain and on a mesh", async () => {
  const found = await brenier.dirichlet("square", { exact: "exp((x^2+2y^2)/2)", h: 0.5, degree: 4, grid: 21 });
  const expected = await command("solve --domain square --exact exp((x^2+2y^2)/2) --h 0.5 --degree 4 --grid 21");
  assertAgrees(found.report.l2, expected.l2, "error");

  const mesh = readFileSync(inCheckout("tests/meshes/square-2.2.msh"));
  const bowl = await brenier.dirichlet(mesh, { f: "8", g: "x^2 + 2y^2" });
  assertAgrees((await bowl.probe([[0.5, 0.5]])).mapped, [1, 2], "gradient");
  const atQuarters = [1 + 18, 9 + 18, 1 + 2, 9 + 2].map((sixteenths) => sixteenths / 16);
  assertAgrees(await bowl.slice({ size: 2 }), { values: atQuarters, shape: [2, 2] }, "slice");
  assert.match(Buffer.from(await bowl.vtu()).toString(), /UnstructuredGrid/);
});
