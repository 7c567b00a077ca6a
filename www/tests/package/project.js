/** A user's project: an empty folder outside the checkout, with the packed file installed in it. */

import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

import { PNG } from "pngjs";

export const inCheckout = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const PACKED = inCheckout("dist/brenier.tgz");
export const PHOTO = inCheckout("tests/references/coffee.png");

const DTYPES = { Float64Array: "<f8", Float32Array: "<f4", Uint8Array: "|u1", Uint16Array: "<u2", Int16Array: "<i2" };

function npyOf({ values, shape }) {
  const dictionary = `{'descr': '${DTYPES[values.constructor.name]}', 'fortran_order': False, 'shape': (${shape},), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${dictionary.padEnd(117)}\n`, "latin1"),
    Buffer.from(values.buffer),
  ]);
}

export function newProject() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "project-")));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => writeFileSync(path(name), content.shape ? npyOf(content) : content);
  // Without what npm and the test runner have told this process.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_TEST)/.test(name)));
  const run = async (program, words, more = {}) =>
    (await promisify(execFile)(program, words, { cwd: folder, env: { ...env, ...more }, timeout: 300_000 })).stdout;
  write("package.json", '{"type": "module"}');
  execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", PACKED], { cwd: folder, env });
  write("reexport.js", 'export * from "brenier";');
  return {
    folder,
    path,
    write,
    run,
    load: () => import(pathToFileURL(path("reexport.js"))),
    /** The report of the command line. */
    command: async (words, program = process.env.BRENIER_COMMAND) =>
      JSON.parse(await run(program, [...words.split(" "), "--json"])),
    readNpy(name) {
      const file = readFileSync(path(name));
      const start = file.indexOf("\n") + 1;
      const shape = /\((.*)\)/
        .exec(file.toString("latin1", 10, start))[1]
        .split(",")
        .map(Number);
      return { values: new Float64Array(new Uint8Array(file.subarray(start)).buffer), shape };
    },
  };
}

export function pixelsIn(path) {
  const { data, width, height } = PNG.sync.read(readFileSync(path));
  return { data, width, height };
}

/** An uneven hill off the middle of an oblong, so that swapped or mirrored axes show. It also runs in a page. */
export function hill(x, y, [rows, columns] = [40, 56]) {
  const height = (_, index) => {
    const [across, down] = [(index % columns) - x, Math.floor(index / columns) - y];
    return Math.exp(-(across ** 2 + 2 * down ** 2 + across * down) / (40 + x));
  };
  return { values: Float32Array.from({ length: rows * columns }, height), shape: [rows, columns] };
}

/** Numbers, lists or arrays with their shapes, to 1e-6 of the largest. NaN must meet NaN. */
export function assertAgrees(found, expected, what) {
  assert.deepEqual(found.shape, expected.shape, what);
  const flat = (own) => (own.shape ? [...own.values] : [own].flat(2));
  const [own, other] = [flat(found), flat(expected)];
  const scale = other.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  assert.ok(own.length === other.length && scale > 0, what);
  const off = own.findIndex(
    (value, at) => !(Math.abs(value - other[at]) <= 1e-6 * scale || Object.is(value, other[at])),
  );
  assert.equal(off, -1, `${what}: ${own[off]} and not ${other[off]}, at ${off}`);
}

/** The blocks of code in one language, in a page of the manual. */
export function examplesIn(page, language) {
  const blocks = readFileSync(inCheckout(page), "utf8").matchAll(
    new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms"),
  );
  return [...blocks].map(([, code]) => code);
}
