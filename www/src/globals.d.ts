/** The folder of the threaded solver, or `null` in the one-file copy. The build fills it in. */
declare const THREADED_SOLVER: string | null;
