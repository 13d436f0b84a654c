"""The model year: 365 days in local standard time, from a Monday unless a load has dates."""

import numpy as np

from models.arrays import Array

HOURS = 8760
DAYS = 365
# A calendar year of that shape, for code that needs real dates.
CALENDAR_YEAR = 2018
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
# From Monday as 0.
WEEKDAYS = np.arange(DAYS) % 7


def monthly_sums(hourly: Array) -> Array:
    """Add up 8,760 hourly values by month."""
    return np.bincount(MONTH_OF_HOUR, weights=hourly).astype(float)
