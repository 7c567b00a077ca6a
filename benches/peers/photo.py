"""pysdot and POT carry `camera` onto the disc."""

import json
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import ot
import pysdot
from PIL import Image
from pysdot.domain_types import ConvexPolyhedraAssembly
from scipy.interpolate import RegularGridInterpolator

from cells import Run, centres, overlaps

REFERENCES = Path(__file__).parents[2] / "tests" / "references"
CONTRAST = 10
DISC_SIDES = 512

Solver = Callable[[np.ndarray, np.ndarray], np.ndarray]


def grid(count: int) -> np.ndarray:
    return np.stack(np.meshgrid(centres(count), centres(count), indexing="ij"), axis=-1).reshape(-1, 2)


def masses(count: int) -> np.ndarray:
    """The picture's exact mass in each cell of `grid`."""
    luma = np.asarray(Image.open(REFERENCES / "camera.png").convert("L"))[::-1].T / 255
    shares = overlaps(len(luma), count)
    cells = shares @ (1 + (CONTRAST - 1) * luma) @ shares.T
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


def run(name: str, solver: Solver, count: int, repeats: int) -> Run:
    points, shares, seconds = grid(count), masses(count), []
    for _ in range(repeats):
        started = time.perf_counter()
        images = solver(points, shares)
        seconds.append(time.perf_counter() - started)
    reference = json.loads((REFERENCES / "camera.json").read_text())
    between = RegularGridInterpolator([centres(count)] * 2, images.reshape(count, count, 2))
    error = np.sqrt(np.mean(np.sum((between(reference["points"]) - reference["mapped"]) ** 2, axis=1)))
    return {"name": f"{name} {count}²", "seconds": min(seconds), "error": error}


def photo_runs() -> Iterator[Run]:
    yield run("pysdot", with_pysdot, 64, repeats=3)
    yield run("pysdot", with_pysdot, 128, repeats=3)
    yield run("POT", with_pot, 64, repeats=1)
