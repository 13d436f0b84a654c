"""A synthetic year of electric load."""

from collections.abc import Sequence

import numpy as np

from models.arrays import Array
from models.year import DAYS, MONTH_OF_HOUR, monthly_sums


def synthetic_load(
    daily_shape: Sequence[float],
    monthly_factors: Sequence[float],
    daily_noise: float,
    hourly_noise: float,
    seed: int,
    day_factors: Array | None = None,
) -> Array:
    """8,760 hours in the unit of `daily_shape`.

    Each hour is shape x month's and day's factors x (1 + a daily draw + an hourly draw), as in
    HOMER. The draws are normal with the given deviations. Each month keeps its noiseless energy.
    """
    rng = np.random.default_rng(seed)
    smooth = np.tile(daily_shape, DAYS) * np.asarray(monthly_factors)[MONTH_OF_HOUR]
    if day_factors is not None:
        smooth = smooth * day_factors.repeat(24)
    draws = rng.normal(0, daily_noise, (DAYS, 1)) + rng.normal(0, hourly_noise, (DAYS, 24))
    return keep_monthly_sums(smooth * np.maximum(1 + draws.ravel(), 0), monthly_sums(smooth))


def keep_monthly_sums(hourly: Array, sums: Array) -> Array:
    """Scale each month of a year to its sum. A month of zeros stays so."""
    present = monthly_sums(hourly)
    return np.asarray(hourly * (sums / np.where(present > 0, present, 1))[MONTH_OF_HOUR])
