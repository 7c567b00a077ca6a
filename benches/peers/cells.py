"""Equal cells along an axis, and what a peer's run reports."""

from typing import Any

import numpy as np

Run = dict[str, Any]


def centres(count: int) -> np.ndarray:
    return (2 * np.arange(count) + 1) / count - 1


def overlaps(old: int, new: int) -> np.ndarray:
    """The share that each new cell takes of each old one."""
    own, other = np.linspace(0, 1, old + 1), np.linspace(0, 1, new + 1)[:, None]
    return old * np.clip(np.minimum(own[1:], other[1:]) - np.maximum(own[:-1], other[:-1]), 0, None)
