// The build fills these in.

/** Holds the solvers `threads` and `plain`. It is `null` in the one-file copy, which has the plain one inside. */
declare const SOLVER_FOLDER: string | null;

/** The library's defaults and limits. */
declare const LIBRARY_CONSTANTS: import("../wasm/threads/brenier").Constants;
