import { defineConfig } from "vite";

import { oneFile } from "./build/one-file.js";
import { site, threadedFolder } from "./build/site.js";
import { contentPolicy, leanFonts } from "./build/shared.js";

// Threads need shared memory, which browsers give only to a page that is isolated by these headers.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig(({ mode }) => {
  const isOneFile = mode === "one-file";
  return {
    base: "./",
    define: { THREADED_SOLVER: JSON.stringify(isOneFile ? null : threadedFolder()) },
    plugins: [leanFonts(), ...(isOneFile ? [oneFile()] : [contentPolicy(), site()])],
    build: { outDir: "../dist", emptyOutDir: !isOneFile, modulePreload: false },
    // From file:// only a classic worker runs.
    worker: { format: "iife" },
    preview: { headers },
  };
});
