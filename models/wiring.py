"""How panels, batteries and charge controllers can be joined."""

import numpy as np

from models.arrays import Array, Mask, Values, ratio
from models.hand_sizing import CONTROLLER_MARGIN

# These are over the bank's nominal voltage, and are assumptions for lead-acid and LFP alike.
CHARGING, LEAST_STRING = 1.15, 1.25
# A part may differ from the system's voltage by this share, as a 12.8 V battery does from 12 V.
VOLTAGE_LEEWAY = 0.07


def same_voltage(part_v: Array, system_v: Array) -> Mask:
    return np.isclose(part_v, system_v, rtol=VOLTAGE_LEEWAY)


def batteries_in_series(system_v: Array, unit_v: Array) -> Array:
    """Zero where no whole number of them makes the system's voltage."""
    count = np.rint(ratio(system_v, unit_v))
    return np.where(np.abs(count * unit_v - system_v) <= VOLTAGE_LEEWAY * system_v, count, 0)


def panels_in_series(system_v: Array, vmp_v: Array) -> Array:
    """The fewest that still charge the bank when they are hot."""
    return np.ceil(ratio(LEAST_STRING * system_v, vmp_v) - 1e-9)


def switched_share(system_v: Array, string_vmp_v: Array) -> Array:
    """The share of their rating that panels give when a PWM controller holds them at the bank's."""
    return np.minimum(ratio(CHARGING * system_v, string_vmp_v), 1)


def controllers_needed(strings: Values, string_a: Values, rating_a: Values) -> Array:
    """A string cannot be split between controllers. Infinite where one string is too much."""
    each = np.floor(ratio(rating_a, string_a * CONTROLLER_MARGIN) + 1e-9)
    return np.ceil(ratio(strings, each, otherwise=np.inf))


def when_warm(shares: Array, cold_kw: Array, tracked_kw: Array) -> Array:
    """Those shares of the cold output, cut so that no hour gives more than a tracker would."""
    distinct, index = np.unique(shares, return_inverse=True)
    kept = np.minimum(distinct[:, None] * cold_kw, tracked_kw).sum(axis=1)
    return ratio(kept, cold_kw.sum())[index]
