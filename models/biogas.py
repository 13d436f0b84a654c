"""Biogas as a dry mix of methane and CO2 at 0 °C and 1 atm, and what its escape costs."""

import numpy as np

from models.arrays import Array, Values
from models.year import HOURS, MONTH_DAYS

M3_PER_KMOL = 22.414
METHANE_KG_PER_M3 = 16.043 / M3_PER_KMOL
CO2_KG_PER_M3 = 44.010 / M3_PER_KMOL
AIR_KG_PER_M3 = 28.965 / M3_PER_KMOL
# A lower heating value of 802.3 MJ/kmol.
METHANE_KWH_PER_M3 = 802.3 / 3.6 / M3_PER_KMOL
# Biogenic methane over 100 years (IPCC AR6).
METHANE_WARMING = 27.0


def heating_value_kwh_per_m3(methane_share: Values) -> Values:
    """Lower heating value."""
    return methane_share * METHANE_KWH_PER_M3


def density_kg_per_m3(methane_share: Values) -> Values:
    """Density as an ideal gas."""
    return methane_share * METHANE_KG_PER_M3 + (1 - methane_share) * CO2_KG_PER_M3


def air_fuel_ratio(methane_share: Values) -> Values:
    """The kg of air that burn 1 kg of the gas: 2 O2 for each CH4, in air of 21 % oxygen."""
    return methane_share * 2 / 0.21 * AIR_KG_PER_M3 / density_kg_per_m3(methane_share)


def escaped_co2_t(methane_m3: Values) -> Values:
    """Tonnes of CO2-equivalent from methane that reaches the air unburnt."""
    return methane_m3 * METHANE_KG_PER_M3 * METHANE_WARMING / 1000


def production_pattern(stops: int, stop_days: float, hourly_noise: float, seed: int) -> Array:
    """Each hour's gas production over the nominal rate.

    The stops are evenly spaced from 1 April and start at midnight. The noise is uniform within
    plus or minus `hourly_noise`, and leaves the year's total as it is.
    """
    running = np.ones(HOURS)
    for stop in range(stops):
        start = 24 * (MONTH_DAYS[:3].sum() + round(stop * 365 / stops))
        running[(start + np.arange(round(24 * stop_days))) % HOURS] = 0
    noisy = running * (1 + np.random.default_rng(seed).uniform(-1, 1, HOURS) * hourly_noise)
    return np.asarray(noisy * running.sum() / noisy.sum())
