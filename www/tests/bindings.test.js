/** The wasm exports that the page does not use itself, called as a script would. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { initSync, Job, Mesh, publishedRows, recomputeRow, Source } from "../wasm/plain/brenier.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));
initSync({ module: read("../wasm/plain/brenier_bg.wasm") });

test("a quadratic is solved exactly on a Gmsh mesh, and a damaged mesh is refused", () => {
  const file = read("../../tests/meshes/cube-4.1-binary.msh");
  const answer = Mesh.fromGmsh(file).solve({ f: "48", g: "x^2 + 2y^2 + 3z^2", degree: 3 });
  const { values, mapped } = answer.probe([[0.5, 0.5, 0.5]]);
  assert.ok(Math.abs(values[0] - 1.5) < 1e-10);
  assert.ok(mapped[0].every((along, axis) => Math.abs(along - (axis + 1)) < 1e-9));
  assert.throws(() => Mesh.fromGmsh(file.subarray(0, file.length - 200)), /cut short/);
});

test("a row of the paper is recomputed and beaten, can be cancelled, and a rival's row is refused", () => {
  const rows = publishedRows();
  const own = rows.findIndex(({ table, by }) => table === 4 && by === "paper");
  const report = recomputeRow(own).report(51);
  assert.ok(report.converged && report.l2 < rows[own].l2 && report.h1 < rows[own].h1);
  assert.throws(() => recomputeRow(own, () => false), /cancelled/);
  assert.throws(() => recomputeRow(rows.findIndex(({ by }) => by === "SE")), /no row/);
});

test("preimages undo the map of a volume", () => {
  const warp = new Job(Source.volume("rings"), "ball", { mode: "mass", cells: 12 }).solve();
  const point = [0.3, -0.2, 0.5];
  const [preimage] = warp.preimages(warp.probe([point]).mapped);
  assert.ok(preimage.every((along, axis) => Math.abs(along - point[axis]) < 1e-8));
});
