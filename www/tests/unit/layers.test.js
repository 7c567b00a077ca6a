/** The page's modules import in one direction, and only the lists name places and lessons. */

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { fileURLToPath } from "node:url";

import typescript from "typescript";
import { expect, test } from "vitest";

import { places } from "./helpers.js";

const SRC = fileURLToPath(new URL("../../src/", import.meta.url));
/** Each may import those before it. docs/architecture.md says what they are for. */
const LAYERS =
  "offline protocol worker ui solver package pictures render export work shell figures places lessons main.ts".split(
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
  expect(index, `${file} needs a place among the folders`).not.toBe(-1);
  return index;
}

test("each folder imports only those before it, and a worker nothing of the page", () => {
  expect(importsOf("places/lab/place.ts"), "imports on demand count too").toContain("places/lab/view.ts");
  for (const file of files) {
    for (const other of importsOf(file)) {
      expect(layerOf(other), `${file} imports ${other}`).toBeLessThanOrEqual(layerOf(file));
      if (file.endsWith("/worker.ts")) expect(other, file).toMatch(/^(protocol|worker)\/|\/worker\.ts$/);
    }
  }
});

test("no file imports itself by way of others", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, [...path, file].join(" → ")).not.toContain(file);
    if (!cleared.has(file)) importsOf(file).forEach((other) => visit(other, [...path, file]));
    cleared.add(file);
  };
  files.forEach((file) => visit(file, []));
});

test("each place and each lesson is one folder, and is in its list", () => {
  const declared = files.filter((file) => /^(places\/.*\/place|lessons\/(?!course).*\/lesson)\.ts$/.test(file));
  const listed = places.map(({ key, name }) =>
    key === "view" ? `places/${name}/place.ts` : `lessons/${name}/lesson.ts`,
  );
  expect(listed.filter((file) => !/\/(contents|own)\//.test(file)).sort()).toEqual(declared.sort());
});
