/** The page's worker, with the solvers that the site serves or the one that the one-file copy holds. */

import SolverWorker from "../worker/main?worker";
import { served } from "./addresses";
import { type Launcher, poolSize, watched } from "./launcher";

const threaded: Launcher["threaded"] = () => ({
  files: served("threads"),
  threads: poolSize(Number(new URLSearchParams(location.search).get("threads"))),
});

export const SITE_LAUNCHER: Launcher = {
  spawn: (onFailure) => watched(new SolverWorker(), onFailure),
  threaded: crossOriginIsolated && SOLVER_FOLDER !== null ? threaded : undefined,
  plain: async () =>
    SOLVER_FOLDER === null
      ? { module: (await import("../../wasm/plain/brenier_bg.wasm?url")).default }
      : served("plain"),
  advice: "It needs a browser from 2023 or later.",
};
