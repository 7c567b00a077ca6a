/** Adds the threaded solver and the service worker to the site. */

import { readFileSync } from "node:fs";

import { transformWithOxc } from "vite";

import { digest, solverAssets, solverFolder } from "./solvers.js";

const WORKER = "src/offline/service-worker.ts";

export function site() {
  return {
    name: "site",
    enforce: "post",
    async generateBundle(_, bundle) {
      const threaded = solverAssets("threads");
      threaded.forEach((file) => this.emitFile(file));

      const names = [...new Set([...Object.keys(bundle), ...threaded.map((file) => file.fileName)])].sort();
      const release = {
        version: digest([...names, bundle["index.html"].source, readFileSync(WORKER)]),
        files: names.filter((name) => name !== "index.html"),
        // These may not be built yet.
        extras: ["decoders", "plain"].flatMap((kind) =>
          ["brenier.js", "brenier_bg.wasm"].map((name) => `${solverFolder()}/${kind}/${name}`),
        ),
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
