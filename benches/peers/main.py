"""The peers' part of `./build.sh bench`, on one core.

Takes the file of the native results, whose errors are the peers' goals. Prints one line of JSON for each run.
"""

import json
import os
import sys
from contextlib import redirect_stdout
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from photo import photo_runs
from shapes import blend_runs, pair_runs

if __name__ == "__main__":
    # pysdot starts a thread for each core, and has no setting for it.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    goals = {run["name"]: run["error"] for run in map(json.loads, Path(sys.argv[1]).read_text().splitlines())}
    groups = [photo_runs()] if "mass 128²" in goals else []
    groups += [pair_runs(case, goal) for case, goal in goals.items() if case.startswith("shapes ")]
    groups += [blend_runs(case, goal) for case, goal in goals.items() if case.startswith("blend ")]
    results = sys.stdout
    # pysdot prints its own remarks.
    with redirect_stdout(sys.stderr):
        for runs in groups:
            for run in runs:
                print(json.dumps(run), file=results, flush=True)
