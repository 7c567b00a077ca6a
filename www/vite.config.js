import { defineConfig } from "vite";

import { markup } from "./build/markup.js";
import { oneFile } from "./build/one-file.js";
import { contentPolicy, leanFonts } from "./build/shared.js";
import { site } from "./build/site.js";
import { libraryConstants, solverFolder } from "./build/solvers.js";

// Threads need shared memory, which browsers give only to a page that is isolated by these headers.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig(async ({ mode }) => {
  const isOneFile = mode === "one-file";
  return {
    base: "./",
    // A file that is not built yet must be missing, and not stand-in HTML that a browser would keep.
    appType: "mpa",
    define: {
      SOLVER_FOLDER: JSON.stringify(isOneFile ? null : solverFolder()),
      LIBRARY_CONSTANTS: JSON.stringify(await libraryConstants()),
    },
    plugins: [markup(), leanFonts(), ...(isOneFile ? [oneFile()] : [contentPolicy(), site()])],
    build: { outDir: "../dist", emptyOutDir: false, modulePreload: false },
    // From file:// only a classic worker runs.
    worker: { format: "iife" },
    preview: { headers },
    test: { include: ["tests/unit/*.test.js"], isolate: false, testTimeout: 60_000 },
  };
});
