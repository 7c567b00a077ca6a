/** Packs the npm package into dist/brenier.tgz. */

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { generateDtsBundle } from "dts-bundle-generator";
import { build } from "rolldown";

const ENTRY = "src/package/index.ts";
const MODULES = ["plain", "threads", "decoders"];

async function bundled(input, output, options = {}) {
  const built = await build({ input, platform: "browser", write: false, output, ...options });
  return built.output[0].code;
}

/** In one file. The pool's helper holds its workers in a variable that nothing reads, lest Firefox collect them. */
function bindings(kind) {
  const minify = { compress: false, mangle: true, codegen: true };
  return bundled(`wasm/${kind}/brenier.js`, { format: "es", minify, comments: false }, { treeshake: false });
}

async function script() {
  const scripts = {
    worker: await bundled("src/package/worker/main.ts", { format: "iife", minify: true }),
    threads: await bindings("threads"),
    plain: await bindings("plain"),
  };
  const banner = `const PACKAGE_SCRIPTS = ${JSON.stringify(scripts)};`;
  return bundled(ENTRY, { format: "es", postBanner: banner }, { experimental: { attachDebugInfo: "none" } });
}

function declarations() {
  const output = { noBanner: true, exportReferencedTypes: false };
  const entry = { filePath: ENTRY, output };
  return generateDtsBundle([entry], { preferredConfigPath: "tsconfig.json" })[0];
}

/** The rest of the manual is not in the package, so links to it become its files' names. */
function readme() {
  const manual = readFileSync("../docs/javascript.md", "utf8");
  return manual.replace(/\[([^\]]+)\]\(([\w-]+\.md)[^)]*\)/g, "$1 (`docs/$2` in Brenier's source)");
}

function manifest() {
  const crate = readFileSync("../Cargo.toml", "utf8");
  const field = (name) => JSON.parse(new RegExp(`^${name} = (.*)`, "m").exec(crate)[1]);
  const entry = (path) => ({ types: `./${path}.d.ts`, default: `./${path}.js` });
  return {
    ...Object.fromEntries(["name", "version", "description", "license", "keywords"].map((key) => [key, field(key)])),
    type: "module",
    sideEffects: ["./wasm/threads/**"],
    engines: { node: "^20.19 || >=22.13" },
    main: "./index.js",
    types: "./index.d.ts",
    exports: {
      ".": entry("index"),
      ...Object.fromEntries(MODULES.map((kind) => [`./wasm/${kind}`, entry(`wasm/${kind}/brenier`)])),
      "./wasm/*": "./wasm/*",
      "./package.json": "./package.json",
    },
    files: ["index.js", "index.d.ts", "wasm", "LICENSE-comlink"],
  };
}

const folder = mkdtempSync(join(tmpdir(), "brenier-"));
try {
  const made = {
    "package.json": `${JSON.stringify(manifest(), null, 2)}\n`,
    "index.js": await script(),
    "index.d.ts": declarations(),
    "README.md": readme(),
  };
  for (const [name, content] of Object.entries(made)) writeFileSync(join(folder, name), content);
  for (const kind of MODULES) cpSync(`wasm/${kind}`, join(folder, "wasm", kind), { recursive: true });
  cpSync("../LICENSE", join(folder, "LICENSE"));
  cpSync("node_modules/comlink/LICENSE", join(folder, "LICENSE-comlink"));
  // A quiet npm that runs this script would silence the other.
  const packed = execFileSync("npm", ["pack", "--json", "--loglevel=error"], { cwd: folder, encoding: "utf8" });
  mkdirSync("../dist", { recursive: true });
  cpSync(join(folder, JSON.parse(packed)[0].filename), "../dist/brenier.tgz");
} finally {
  rmSync(folder, { recursive: true });
}
