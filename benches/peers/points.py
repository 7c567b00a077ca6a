"""POT and pysdot on the problems of benches/points.rs, on one core.

Takes that benchmark's output, and prints each line again with the peer's result.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import ot
import pysdot
from pysdot.domain_types import ScaledImage

from cells import Run
from photo import masses

ROUNDS = 5
CAMERA_SIDE = 256


def with_pot(case: Run) -> Callable[[], Run]:
    """Its costs are made beforehand, and so are not timed. Brenier's are."""
    costs = ot.dist(np.array(case["sources"]), np.array(case["targets"])) / 2
    shares = np.full(len(costs), 1 / len(costs))
    return lambda: {"name": "POT", "cost": ot.emd(shares, shares, costs, numItermax=10**9, log=True)[1]["cost"]}


def with_pysdot(case: Run) -> Callable[[], Run]:
    sites, image = np.array(case["sites"]), masses(CAMERA_SIDE).reshape(CAMERA_SIDE, CAMERA_SIDE).T

    def solve() -> Run:
        domain = ScaledImage(np.array([-1.0, -1.0]), np.array([1.0, 1.0]), image / image.mean())
        share = domain.measure() / len(sites)
        transport = pysdot.OptimalTransport(
            sites,
            np.zeros(len(sites)),
            domain,
            np.full(len(sites), share),
            obj_max_dw=0,
            obj_max_dm=case["tolerance"] * share,
            linear_solver="Scipy",
        )
        transport.adjust_weights()
        return {"name": "pysdot", "error": transport.delta_m[-1] / share, "weights": transport.get_weights().tolist()}

    return solve


def timed(solve: Callable[[], Run]) -> Run:
    seconds = []
    for _ in range(ROUNDS):
        started = time.perf_counter()
        run = solve()
        seconds.append(time.perf_counter() - started)
    return run | {"seconds": statistics.median(seconds)}


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for case in map(json.loads, Path(sys.argv[1]).read_text().splitlines()):
        if peer := {"match": with_pot, "cells": with_pysdot}.get(case["kind"]):
            # pysdot prints its own remarks.
            with redirect_stdout(sys.stderr):
                case["peer"] = timed(peer(case))
        print(json.dumps(case), flush=True)
