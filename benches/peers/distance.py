"""`brenier distance` beside an older release's `warp` and POT's `emd2`, on one thread. Takes the two commands."""

import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import ot
from PIL import Image, ImageDraw

ROUNDS = 5
REFERENCES = Path(__file__).parents[2] / "tests" / "references"
PHOTOS = ["camera", "coffee", "horse", "text"]
TARGETS = {32: 0.1, 64: 0.25, 128: 0.5}


def run(*command: object) -> tuple[float, dict]:
    """The whole command's seconds, and its report."""
    started = time.perf_counter()
    done = subprocess.run([*map(str, command), "--threads", "1", "--json"], capture_output=True, check=True)
    return time.perf_counter() - started, json.loads(done.stdout)


def time_pair(new: str, old: str, first: Path, second: Path) -> list[float]:
    """Medians of the whole new command and its solve, and the same for the old one."""
    rounds = []
    for _ in range(ROUNDS):
        runs = [
            run(new, "distance", first, second),
            run(old, "warp", first, "--onto", second, "--mode", "mass", "--contrast", "inf"),
        ]
        rounds.append([seconds for whole, report in runs for seconds in (whole, report["seconds"])])
    return [statistics.median(column) for column in zip(*rounds)]


def photos(new: str, old: str, folder: Path) -> None:
    print("| Photos | `distance`, ms | `warp`, ms | Ratio | Worst pair | Worst pair's solves alone | Target |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for side, target in TARGETS.items():
        paths = [folder / f"{name}{side}.png" for name in PHOTOS]
        for name, path in zip(PHOTOS, paths):
            Image.open(REFERENCES / f"{name}.png").convert("L").resize((side, side), Image.BOX).save(path)
        times = np.array([time_pair(new, old, *pair) for pair in itertools.combinations(paths, 2)])
        whole, _, old_whole, _ = 1000 * times.mean(axis=0)
        worst, worst_solve = (times[:, :2] / times[:, 2:]).max(axis=0)
        ratios = f"{whole / old_whole:.3f} | {worst:.3f} | {worst_solve:.3f}"
        print(f"| {side}² | {whole:.1f} | {old_whole:.0f} | {ratios} | {target} |")


def scribble(random: np.random.Generator) -> np.ndarray:
    """A stroke about as long and as thick as a handwritten digit."""
    picture = Image.new("L", (112, 112))
    corners = [tuple(corner) for corner in random.uniform(20, 92, (6, 2))]
    ImageDraw.Draw(picture).line(corners, fill=255, width=10, joint="curve")
    return np.array(picture.resize((28, 28), Image.BOX))


def with_pot(first: np.ndarray, second: np.ndarray) -> float:
    """Between point masses, on the pixels that have mass."""
    points = [np.argwhere(picture > 0).astype(float) for picture in (first, second)]
    masses = [picture[picture > 0] / picture.sum() for picture in (first, second)]
    return ot.emd2(*masses, ot.dist(*points)) ** 0.5


def scribbles(new: str, folder: Path) -> None:
    random = np.random.default_rng(1991)
    pictures = [scribble(random) for _ in range(50)]
    paths = [folder / f"scribble{number}.png" for number in range(len(pictures))]
    for picture, path in zip(pictures, paths):
        Image.fromarray(picture).save(path)
    seconds, report = run(new, "distance", *paths)
    started = time.perf_counter()
    between_points = np.array([with_pot(*pair) for pair in itertools.combinations(pictures, 2)])
    pot_seconds = time.perf_counter() - started
    ours = np.array(report["distances"])[np.triu_indices(len(pictures), 1)]
    filled = np.mean([np.count_nonzero(picture) for picture in pictures])
    print(f"\nAll {len(ours)} pairs of {len(pictures)} pictures of 28², with mass in {filled:.0f} pixels each:")
    print(f"`distance` {seconds:.2f} s, and POT's `emd2` {pot_seconds:.2f} s.")
    print(f"POT's distances are {100 * np.median(between_points / ours - 1):.1f}% longer, as a median.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as files:
        photos(sys.argv[1], sys.argv[2], Path(files))
        scribbles(sys.argv[1], Path(files))
