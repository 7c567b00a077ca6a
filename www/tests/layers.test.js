/** The page's modules import in one direction. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import typescript from "typescript";

const SRC = fileURLToPath(new URL("../src/", import.meta.url));
/** Each may import those before it. docs/architecture.md says what they are for. */
const LAYERS =
  "offline protocol worker ui solver pictures render app scenes/stage scenes/blend scenes/lab scenes/lessons main.ts".split(
    " ",
  );

const files = readdirSync(SRC, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));

function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(readFileSync(SRC + file, "utf8"));
  const paths = importedFiles.map(({ fileName }) => `${join(dirname(file), fileName.replace(/\?.*/, ""))}.ts`);
  return paths.filter((path) => files.includes(path));
}

function layerOf(file) {
  const index = LAYERS.findIndex((layer) => `${file}/`.startsWith(`${layer}/`));
  assert.notEqual(index, -1, `${file} needs a place among the folders`);
  return index;
}

test("each folder imports only those before it, and the worker nothing of the page", () => {
  assert.ok(importsOf("main.ts").includes("scenes/lab/lab.ts"), "imports on demand count too");
  for (const file of files)
    for (const other of importsOf(file)) assert.ok(layerOf(other) <= layerOf(file), `${file} imports ${other}`);
});

test("no file imports itself by way of others", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path, file].join(" → "));
    if (!cleared.has(file)) importsOf(file).forEach((other) => visit(other, [...path, file]));
    cleared.add(file);
  };
  files.forEach((file) => visit(file, []));
});
