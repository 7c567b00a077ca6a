/** Adds the threaded solver and the service worker to the site. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import { transformWithOxc } from "vite";

const THREADED = "wasm/threads";
const WORKER = "src/offline/service-worker.ts";

function digest(contents) {
  return contents
    .reduce((hash, content) => hash.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);
}

function threadedFiles() {
  const isServed = (name) => statSync(join(THREADED, name)).isFile() && !name.endsWith(".d.ts");
  const names = readdirSync(THREADED, { recursive: true }).filter(isServed).sort();
  return names.map((name) => ({ name, source: readFileSync(join(THREADED, name)) }));
}

/** Named by its content like every other asset, so that two releases never share an address. */
export function threadedFolder() {
  return `assets/solver-${digest(threadedFiles().map((file) => file.source))}`;
}

export function site() {
  return {
    name: "site",
    enforce: "post",
    async generateBundle(_, bundle) {
      // The threaded bindings are not bundled, because the pool's workers load them by their address.
      const threaded = threadedFiles().map(({ name, source }) => ({
        type: "asset",
        fileName: `${threadedFolder()}/${name}`,
        source,
      }));
      threaded.forEach((file) => this.emitFile(file));

      const names = [...new Set([...Object.keys(bundle), ...threaded.map((file) => file.fileName)])].sort();
      const release = {
        version: digest([...names, bundle["index.html"].source, readFileSync(WORKER)]),
        // A page with a service worker has threads, and fetches the plain solver only if they fail.
        files: names.filter((name) => name !== "index.html" && !/^assets\/[^/]*\.wasm$/.test(name)),
      };
      const { code } = await transformWithOxc(readFileSync(WORKER, "utf8"), WORKER);
      this.emitFile({
        type: "asset",
        fileName: "service-worker.js",
        source: `const RELEASE = ${JSON.stringify(release)};\n${code}`,
      });
    },
  };
}
