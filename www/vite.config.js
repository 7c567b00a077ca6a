import { defineConfig } from "vite";

// Threads need shared memory, which browsers give only to a page that is isolated by these headers.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  base: "./",
  build: { outDir: "../dist", emptyOutDir: true },
  worker: { format: "es" },
  server: { headers },
  preview: { headers },
});
