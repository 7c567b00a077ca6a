/** The packed package and crate as others get them, and the manual's examples. */

import assert from "node:assert/strict";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { test } from "node:test";

import { publint } from "publint";

import { assertAgrees, examplesIn, inCheckout, newProject, PACKED, PHOTO, pixelsIn } from "./project.js";

const { command, path, run, write } = newProject();
const runScript = (code) => run(process.execPath, ["--input-type=module", "--eval", code]);
const assertNear = (text, value) => assert.ok(Math.abs(Number(text) - value) < 0.1, `${text} is not about ${value}`);

test("publint finds nothing", async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(PACKED)).buffer }, strict: true });
  assert.deepEqual(messages, []);
});

test("a strict TypeScript program type-checks, for a page and without the browser's types", async () => {
  write(
    "anywhere.ts",
    `import { BrenierError, blend, distance, flow, type Grid, plan, transport } from "brenier";
    const a = { values: new Float32Array(4), shape: [2, 2] };
    const length: number = await distance(a, a, { fit: true });
    const map = await transport(a, "disc", { mode: "mass", contrast: Infinity, onProgress: ({ residual }) => residual.toFixed() });
    const mapped: number[][] = (await map.probe([[0, 0]])).mapped;
    const density: Grid = await map.density(0.5);
    await distance(density, await map.draw({ size: 64 }));
    await flow((await blend([a, a], { weights: new Float32Array(2) })).masses, { law: "crowd", onStep: ({ masses }) => masses.shape });
    const to: Uint32Array = (await plan(mapped, mapped)).to;
    const isLarge = (error: unknown): boolean => error instanceof BrenierError && error.kind === "too-large";
    // @ts-expect-error
    await transport(a, "disk");
    // @ts-expect-error
    await transport(a, "disc", { mode: "heavy" });
    // @ts-expect-error
    map.report.cots;
    export { isLarge, length, to };`,
  );
  // As the types of Node.js have it.
  write("node.d.ts", "interface AbortSignal { readonly aborted: boolean }");
  write(
    "page.ts",
    `import { transport } from "brenier";
    import type { Settings } from "brenier/wasm/plain";
    declare const context: CanvasRenderingContext2D;
    const settings: Settings = { mode: "shape" };
    const map = await transport(context.getImageData(0, 0, 9, 9), "ball", { ...settings, signal: AbortSignal.timeout(9) });
    context.putImageData(await map.draw(), 0, 0);`,
  );
  const check = (words) =>
    run(process.execPath, [
      inCheckout("www/node_modules/typescript/bin/tsc"),
      ...`--strict --noEmit --target es2022 ${words}`.split(" "),
    ]).catch(({ stdout }) => assert.fail(stdout));
  assert.equal(await check("--module nodenext --lib es2022 anywhere.ts node.d.ts"), "");
  assert.equal(
    await check(
      "--module esnext --moduleResolution bundler --exactOptionalPropertyTypes --lib esnext,dom anywhere.ts page.ts",
    ),
    "",
  );
});

test("the low-level exports are in it as they were built", () => {
  const built = readdirSync(inCheckout("www/wasm"), { recursive: true }).filter((name) => name.includes("."));
  assert.ok(built.length > 12);
  for (const name of built.filter((name) => /\.(js|ts|wasm)$/.test(name)))
    assert.ok(
      readFileSync(path(`node_modules/brenier/wasm/${name}`)).equals(readFileSync(inCheckout(`www/wasm/${name}`))),
      name,
    );
});

test("the manual's scripts print what their comments say", async () => {
  const [first, aborting, ...others] = examplesIn("docs/javascript.md", "js");
  assert.deepEqual([first.trim().split("\n").length, others], [10, []]);
  const [length, verdict, ...probe] = (await runScript(first)).split("\n");
  assertNear(length, 20);
  assert.match(`${verdict} ${probe.join("")}`, /^true 0\.\d+ \{\s+values: .*mapped: /);
  assert.match(await runScript(aborting), /^\d+ [\d.e-]+\ncancelled\n$/);
  assertNear(await runScript(...examplesIn("README.md", "js")), 3);
  const lowLevel = await runScript(...examplesIn("docs/wasm.md", "js"));
  assert.ok(parseFloat(lowLevel) > 0 && Number(lowLevel.trim().split("\n").at(-1)) < 1e-3, lowLevel);
});

test("the manual's notebook does too", { skip: !process.env.PYTHON && "NumPy was not found" }, async () => {
  const PATH = dirname(process.env.BRENIER_COMMAND) + delimiter + process.env.PATH;
  const printed = await run(process.env.PYTHON, ["-c", ...examplesIn("docs/python.md", "python")], { PATH });
  const [length, shapes, middle] = printed.split("\n");
  assertNear(length, 20);
  assert.equal(shapes, "(64, 64, 2) (64, 64) (64, 64)");
  [30, 32].forEach((along, axis) => assertNear(middle.split(" ")[axis], along));
});

test("the crate, installed from its packed file, runs the main job", async () => {
  copyFileSync(PHOTO, path("photo.png"));
  const report = await command("warp photo.png --size 64 -o disc.png", process.env.BRENIER_INSTALLED);
  assertAgrees(report.cost, (await command("warp photo.png")).cost, "cost");
  const { data } = pixelsIn(path("disc.png"));
  assertNear((10 * data.filter((level, at) => at % 4 === 3 && level > 127).length) / 64 ** 2, (10 * Math.PI) / 4);
});
