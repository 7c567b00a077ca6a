"""The peers' part of `./build.sh bench`: pysdot and POT carry `camera` onto the disc, on one core.

Prints one line of JSON for each run.
"""

import json
import os
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import ot
import pysdot
from PIL import Image
from pysdot.domain_types import ConvexPolyhedraAssembly
from scipy.interpolate import RegularGridInterpolator

REFERENCES = Path(__file__).parent.parent / "tests" / "references"
CONTRAST = 10
DISC_SIDES = 512

Solver = Callable[[np.ndarray, np.ndarray], np.ndarray]


def centres(count: int) -> np.ndarray:
    return (2 * np.arange(count) + 1) / count - 1


def grid(count: int) -> np.ndarray:
    return np.stack(np.meshgrid(centres(count), centres(count), indexing="ij"), axis=-1).reshape(-1, 2)


def masses(count: int) -> np.ndarray:
    """The picture's exact mass in each cell of `grid`."""
    luma = np.asarray(Image.open(REFERENCES / "camera.png").convert("L"))[::-1].T / 255
    own, new = np.linspace(0, 1, len(luma) + 1), np.linspace(0, 1, count + 1)[:, None]
    overlaps = np.clip(np.minimum(own[1:], new[1:]) - np.maximum(own[:-1], new[:-1]), 0, None)
    cells = overlaps @ (1 + (CONTRAST - 1) * luma) @ overlaps.T
    return cells.ravel() / cells.sum()


def with_pysdot(points: np.ndarray, shares: np.ndarray) -> np.ndarray:
    angles = 2 * np.pi * np.arange(DISC_SIDES) / DISC_SIDES
    normals = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    disc = ConvexPolyhedraAssembly()
    disc.add_convex_polyhedron(np.hstack([normals, normals]), 1.0, 2**64 - 1)
    # Inside the disc, so that no cell starts empty. Scaling the Diracs does not change the cells found.
    # The default tolerance would take more steps than the error needs.
    areas = shares * disc.measure()
    transport = pysdot.OptimalTransport(
        0.7 * points, np.zeros(len(points)), disc, areas, obj_max_dw=0, obj_max_dm=0.01 * areas.min(), linear_solver="Scipy"
    )
    transport.adjust_weights()
    return transport.get_centroids()


def with_pot(points: np.ndarray, shares: np.ndarray) -> np.ndarray:
    targets = points[np.linalg.norm(points, axis=1) <= 1]
    plan = ot.emd(shares, np.full(len(targets), 1 / len(targets)), ot.dist(points, targets), numItermax=10**9)
    return plan @ targets / shares[:, None]


def run(name: str, solver: Solver, count: int, repeats: int) -> None:
    points, shares, seconds = grid(count), masses(count), []
    for _ in range(repeats):
        started = time.perf_counter()
        images = solver(points, shares)
        seconds.append(time.perf_counter() - started)
    reference = json.loads((REFERENCES / "camera.json").read_text())
    between = RegularGridInterpolator([centres(count)] * 2, images.reshape(count, count, 2))
    error = np.sqrt(np.mean(np.sum((between(reference["points"]) - reference["mapped"]) ** 2, axis=1)))
    print(json.dumps({"name": f"{name} {count}²", "seconds": min(seconds), "error": error}), flush=True)


if __name__ == "__main__":
    # pysdot starts a thread for each core, and has no setting for it.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    run("pysdot", with_pysdot, 64, repeats=3)
    run("pysdot", with_pysdot, 128, repeats=3)
    run("POT", with_pot, 64, repeats=1)
