"""Random designs from which a search starts."""

from collections.abc import Sequence

import numpy as np

from models.arrays import Array


def _alike(low: Array, high: Array, groups: Sequence[Sequence[int]]) -> list[list[int]]:
    return [g for g in map(list, groups) if len(g) > 2 and not np.ptp([low[g], high[g]], 1).any()]


def first_sample(low: Array, high: Array, groups: Sequence[Sequence[int]], budget: float) -> int:
    """How many points to start from. Groups of like variables make many valleys, and need more."""
    return int(max(100, min(800 * len(_alike(low, high, groups)), budget / 10)))


def random_points(
    low: Array, high: Array, groups: Sequence[Sequence[int]], count: int, rng: np.random.Generator
) -> Array:
    """Uniform points. In half of them a group of like variables, such as months, has one value.

    Chance alone would hardly ever try all twelve months high at once.
    """
    shares = rng.random((count, len(low)))
    for group in _alike(low, high, groups):
        shares[::2, group] = rng.uniform(-0.25, 1.25, (len(shares[::2]), 1)).clip(0, 1)
    return low + shares * (high - low)
