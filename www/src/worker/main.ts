/** Starts the solver's worker for the page. */

import { type Load, type Parts, serve } from "./server";

/** The places' and the lessons' own code. No list names it, so a new one changes nothing here. */
const PARTS = import.meta.glob<Parts[string]>("../{places,lessons}/*/worker.ts", { eager: true, import: "default" });

const folderOf = (path: string): string => path.split("/").slice(1, 3).join("/");

/** The site bundles neither solver, so it can be built before the plain one is. */
const load: Load = (bindings) =>
  SOLVER_FOLDER === null ? import("../../wasm/plain/brenier") : import(/* @vite-ignore */ bindings);

serve(load, Object.fromEntries(Object.entries(PARTS).map(([path, Part]) => [folderOf(path), Part])));
