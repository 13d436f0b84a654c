"""A manure store over a cyclic year of twelve months."""

import numpy as np

from models.arrays import Array


def draw(arriving: Array, wanted: Array, capacity: Array) -> tuple[Array, Array]:
    """What is drawn in each month and the level at its end, as designs x months.

    A month gets what it wants as far as there is any, and what finds no room overflows. The year
    starts at the lowest level to which it also returns.
    """
    net = arriving - wanted
    level = np.where(net.sum(axis=1) > 0, capacity, 0.0)
    drawn, levels = np.empty_like(wanted), np.empty_like(wanted)
    for month in [*range(12), *range(12)]:
        drawn[:, month] = np.minimum(wanted[:, month], level + arriving[month])
        levels[:, month] = level = np.clip(level + net[:, month], 0, capacity)
    return drawn, levels
