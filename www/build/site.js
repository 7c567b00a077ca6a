/** Adds the threaded solver, the service worker and the picture for link previews to the site. */

import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

import { transformWithOxc } from "vite";

import { digest, solverAssets, solverFolder } from "./solvers.js";

const WORKER = "src/offline/service-worker.ts";

const PREVIEW_PLACE = "<!-- picture for link previews -->";

/** Most messengers take only a whole address, which only the publisher knows. */
function previewTag() {
  const home = process.env.BRENIER_URL;
  const address = home ? new URL("preview.jpg", home.replace(/\/?$/, "/")).href : "preview.jpg";
  return `<meta property="og:image" content="${address}" />`;
}

/** The packed package stays, since other projects may install it from there. */
function clearSite(folder) {
  const stale = existsSync(folder) ? readdirSync(folder).filter((name) => name !== "brenier.tgz") : [];
  for (const name of stale) rmSync(join(folder, name), { recursive: true });
}

export function site() {
  return {
    name: "site",
    enforce: "post",
    // Every lesson would otherwise load the pictures that only the contents show.
    config: () => ({ build: { assetsInlineLimit: (path) => (path.endsWith("/picture.webp") ? false : undefined) } }),
    transformIndexHtml: (html) => html.replace(PREVIEW_PLACE, previewTag),
    renderStart: ({ dir }) => clearSite(dir),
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
