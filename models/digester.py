"""A digester as a component: its gas at any load, where it fails, and the heat that it needs."""

from dataclasses import dataclass

import numpy as np

from models.adm_lite import Feed, steady_state
from models.arrays import Array, Values, ratio

# Retention times 3 % apart, longest first. Interpolating between them errs by under 0.1 %.
RETENTION_DAYS = np.geomspace(1000, 2, 210)
SLURRY_KWH_PER_M3_K = 4.18 / 3.6


@dataclass(frozen=True)
class GasCurves:
    """ADM-lite for one feed at several temperatures, in Nm3 a day for each m3 of digester.

    Rows are temperatures, and columns follow `dilution`, which rises from zero. `working_days` is
    the shortest retention that does not fail at each temperature; it is infinite if all fail.
    """

    dilution: Array
    methane: Array
    biogas: Array
    working_days: Array

    @classmethod
    def of(cls, feed: Feed, temperatures_c: Array, rate_factor: float | None = None) -> "GasCurves":
        distinct, row = np.unique(np.maximum(temperatures_c, 0), return_inverse=True)
        state = steady_state(feed, RETENTION_DAYS, distinct[:, None], rate_factor)
        # At very long retention few microbes are left because they starve, which is no failure.
        working = ~state.failed & (state.soured.cumsum(axis=1) == 0)
        methane, biogas = (
            np.pad(gas, [(0, 0), (1, 0)])[row]
            for gas in (state.methane_nm3_per_m3_day, state.biogas_nm3_per_m3_day)
        )
        days = np.where(working, RETENTION_DAYS, np.inf).min(axis=1)
        return cls(np.r_[0, 1 / RETENTION_DAYS], methane, biogas, days[row])

    def gas_nm3_per_day(self, volume_m3: Array, slurry_m3_per_day: Array) -> tuple[Array, Array]:
        """Methane and biogas, for flows given as designs x temperatures."""
        dilution = ratio(slurry_m3_per_day, volume_m3[:, None])
        methane, biogas = (
            np.array(
                [np.interp(d, self.dilution, c) for d, c in zip(dilution.T, curves, strict=True)]
            )
            for curves in (self.methane, self.biogas)
        )
        return (methane * volume_m3).T, (biogas * volume_m3).T


def wall_area_m2(volume_m3: Values) -> Values:
    """The surface of a cylinder that is as tall as it is wide."""
    return np.asarray(1.5 * np.pi * (4 * volume_m3 / np.pi) ** (2 / 3))


def heat_kwh_per_day(
    slurry_m3_per_day: Values, wall_m2: Values, wall_w_per_m2_k: float, rise_k: Array
) -> Values:
    """Heat to warm the feed from the air's temperature, and to make up for the walls' loss."""
    per_k = slurry_m3_per_day * SLURRY_KWH_PER_M3_K + wall_m2 * (wall_w_per_m2_k * 24 / 1000)
    return per_k * np.maximum(rise_k, 0)
