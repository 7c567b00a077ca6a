"""pysdot and POT on the pairs and the barycentre of tests/shapes, on ever finer grids."""

import json
import signal
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import ot
import pysdot
from PIL import Image
from pysdot.domain_types import ScaledImage
from scipy.interpolate import RegularGridInterpolator

from cells import Run, centres, overlaps

SHAPES = Path(__file__).parents[2] / "tests" / "shapes"
PATIENCE = 60
COUNTS = [32, 48, 64, 96, 128, 192, 256]
# pysdot's Newton method needs mass everywhere. It is fastest if a floor is lowered by these shares of the mean.
FLOORS = [1, 0.1, 0.01, 1e-3, 1e-4]


@dataclass
class Cells:
    """A picture's exact masses, on a grid that is cropped to them as Brenier's is."""

    low: np.ndarray
    high: np.ndarray
    masses: np.ndarray

    def axes(self) -> list[np.ndarray]:
        return [low + (high - low) * (centres(len(self.masses)) + 1) / 2 for low, high in zip(self.low, self.high)]

    def points(self) -> np.ndarray:
        return np.stack(np.meshgrid(*self.axes(), indexing="ij"), axis=-1)[self.masses > 0]

    def shares(self) -> np.ndarray:
        return self.masses[self.masses > 0]


def tones(name: str) -> np.ndarray:
    values = np.asarray(Image.open(SHAPES / f"{name}.png").convert("L"), dtype=float)[::-1].T
    return values / values.sum()


def cropped(name: str, count: int) -> Cells:
    values = tones(name)
    low, high = (np.array([end(indices) for indices in np.nonzero(values)]) for end in (np.min, np.max))
    inner = values[low[0] : high[0] + 1, low[1] : high[1] + 1]
    masses = overlaps(inner.shape[0], count) @ inner @ overlaps(inner.shape[1], count).T
    # Slivers would only slow the peers down.
    masses[masses < 1e-2 * masses.mean()] = 0
    return Cells(2 * low / len(values) - 1, 2 * (high + 1) / len(values) - 1, masses / masses.sum())


def with_pysdot(source: Cells, target: Cells) -> np.ndarray:
    # Inside the target's box, so that no cell starts empty. A similarity does not change the cells found.
    scale = 0.9 * np.min((target.high - target.low) / (source.high - source.low))
    points = (target.low + target.high) / 2 + scale * (source.points() - (source.low + source.high) / 2)
    weights = np.zeros(len(points))
    for floor in FLOORS:
        domain = ScaledImage(target.low, target.high, (target.masses + floor * target.masses.mean()).T)
        areas = source.shares() * domain.measure()
        tolerance = (0.01 if floor == FLOORS[-1] else 0.3) * areas.mean()
        transport = pysdot.OptimalTransport(
            points, weights, domain, areas, obj_max_dw=0, obj_max_dm=tolerance, linear_solver="Scipy"
        )
        transport.max_iter = 10**6
        transport.adjust_weights()
        weights = transport.get_weights()
    return transport.get_centroids()


def with_pot(source: Cells, target: Cells) -> np.ndarray:
    plan = ot.emd(source.shares(), target.shares(), ot.dist(source.points(), target.points()), numItermax=10**9)
    return plan @ target.points() / source.shares()[:, None]


def mean_error(name: str, source: Cells, images: np.ndarray) -> float:
    """Interpolates the displacement among the cells that have mass."""
    reference = json.loads((SHAPES / f"{name}.json").read_text())
    points, fields = np.array(reference["points"]), np.zeros((*source.masses.shape, 3))
    fields[source.masses > 0] = np.column_stack([images - source.points(), np.ones(len(images))])
    axes = source.axes()
    found = RegularGridInterpolator(axes, fields)(np.clip(points, [axis[0] for axis in axes], [axis[-1] for axis in axes]))
    return float(np.linalg.norm(points + found[:, :2] / np.maximum(found[:, 2:], 1e-9) - reference["mapped"], axis=1).mean())


def give_up(*_: object) -> None:
    raise TimeoutError


def climb(peer: str, case: str, goal: float, growth: float, attempt: Callable[[int], tuple[float, float]]) -> Run:
    """The first run that reaches the goal, or else the best of those that take under a minute.

    The time grows about as the count to the power `growth`.
    """
    runs: list[Run] = []
    for count, finer in zip(COUNTS, [*COUNTS[1:], 0]):
        signal.signal(signal.SIGALRM, give_up)
        signal.alarm(PATIENCE)
        try:
            seconds, error = attempt(count)
        except TimeoutError:
            break
        finally:
            signal.alarm(0)
        runs.append({"name": f"{peer} {count}²", "case": case, "seconds": seconds, "error": error})
        if error <= goal or seconds * (finer / count) ** growth > PATIENCE:
            break
    return min(runs, key=lambda run: run["error"], default={"name": peer, "case": case})


def pair_runs(case: str, goal: float) -> Iterator[Run]:
    name = case.removeprefix("shapes ")
    for peer, solver, growth in [("pysdot", with_pysdot, 3), ("POT", with_pot, 5)]:

        def attempt(count: int, solver: Callable[[Cells, Cells], np.ndarray] = solver) -> tuple[float, float]:
            source, target = cropped(name, count), cropped(f"{name}_target", count)
            started = time.perf_counter()
            images = solver(source, target)
            return time.perf_counter() - started, mean_error(name, source, images)

        yield climb(peer, case, goal, growth, attempt)


def blend_runs(case: str, goal: float) -> Iterator[Run]:
    """pysdot has no barycentres. POT's is Sinkhorn's, with the least blur at which its kernel does not underflow."""
    exact, inputs = tones("blend_horse"), [tones(f"blend_horse_{number}") for number in (1, 2, 3)]

    def attempt(count: int) -> tuple[float, float]:
        down, up = overlaps(len(exact), count), overlaps(count, len(exact))
        coarse = np.array([down @ values @ down.T for values in inputs])
        started = time.perf_counter()
        found = ot.bregman.convolutional_barycenter2d_debiased(
            coarse, 4e-4, numItermax=500, stopThr=1e-6, stabThr=1e-300, warn=False
        )
        return time.perf_counter() - started, float(np.abs(up @ found @ up.T / found.sum() - exact).sum() / 2)

    yield climb("POT", case, goal, 3, attempt)
