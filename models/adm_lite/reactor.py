"""A stirred digester at steady state, and day by day."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from models import biogas
from models.adm_lite import kernel as k
from models.adm_lite.feed import Feed, check
from models.arrays import Array, Mask, Values, ratio

SOUR_PH = 6.2
# With fewer acetate degraders than this, in kg COD/m3, little but the feed's own seed is left.
WASHED_OUT = 0.03
# Below this temperature the temperature law is too hopeful.
COLD_C = 15.0
STEPS_PER_DAY = 24


@dataclass(frozen=True)
class Digestion:
    """What a digester does. Each figure has the shape of the inputs; gas is dry, at 0 °C, 1 atm."""

    results: Array

    def _get(self, column: int) -> Array:
        return self.results[..., column][()]

    @property
    def methane_nm3_per_m3_day(self) -> Array:
        """For each m3 of liquid volume. Methane that leaves dissolved is not counted."""
        return self._get(k.METHANE_GAS) * biogas.M3_PER_KMOL

    @property
    def biogas_nm3_per_m3_day(self) -> Array:
        return self.methane_nm3_per_m3_day + self._get(k.CO2_GAS) * biogas.M3_PER_KMOL

    @property
    def methane_share(self) -> Array:
        return ratio(self.methane_nm3_per_m3_day, self.biogas_nm3_per_m3_day)[()]

    @property
    def ph(self) -> Array:
        return self._get(k.PH)

    @property
    def acids_kg_cod_per_m3(self) -> Array:
        """Volatile fatty acids."""
        return sum(map(self._get, range(k.VALERATE, k.ACETATE)), self._get(k.ACETATE))

    @property
    def ammonia_kg_n_per_m3(self) -> Array:
        return 14 * self._get(k.AMMONIA)

    @property
    def free_ammonia_kg_n_per_m3(self) -> Array:
        return 14 * self._get(k.FREE_AMMONIA)

    @property
    def effluent_kg_cod_per_m3(self) -> Array:
        return np.asarray(self.results[..., : k.CARBON].sum(axis=-1))[()]

    @property
    def soured(self) -> Mask:
        return self.ph < SOUR_PH

    @property
    def failed(self) -> Mask:
        """Soured, or washed out."""
        return self.soured | (self._get(k.X_ACETATE) < WASHED_OUT)

    @property
    def density_kg_per_nm3(self) -> Values:
        return biogas.density_kg_per_m3(self.methane_share)

    @property
    def heating_value_kwh_per_nm3(self) -> Values:
        return biogas.heating_value_kwh_per_m3(self.methane_share)

    @property
    def air_fuel_ratio(self) -> Values:
        return biogas.air_fuel_ratio(self.methane_share)


def temperature_factor(temperature_c: Values) -> Array:
    """The multiplier on all biological rates: 1.09^(T - 35) from 15 to 35 °C.

    That is a calibration on two field points from a secondary source. The rest is assumed: it
    tapers to nothing at 5 °C, stays at 1 up to 40 °C, and falls to nothing at 50 °C.
    """
    taper = np.interp(temperature_c, [5, COLD_C, 40, 50], [0, 1, 1, 0])
    return np.asarray(taper * 1.09 ** (np.minimum(temperature_c, 35) - 35.0))


def steady_state(
    feed: Feed, hrt_days: Values, temperature_c: Values = 35, rate_factor: Values | None = None
) -> Digestion:
    """The state that a digester reaches if it is brought up to its load gently.

    All arguments broadcast. `rate_factor` replaces `temperature_factor`; the temperature still
    sets the chemistry.
    """
    check("hrt_days", hrt_days, 1e-3)
    feeds, conditions = _rows(feed, 1 / np.asarray(hrt_days), temperature_c, rate_factor)
    results = k.steady(feeds.reshape(-1, k.STATES), conditions.reshape(-1, 4))
    return Digestion(results.reshape(*feeds.shape[:-1], k.RESULTS))


def dynamic(
    feed: Feed,
    dilution_per_day: Array,
    start: Digestion,
    temperature_c: Values = 35,
    rate_factor: Values | None = None,
) -> Digestion:
    """Each day's mean gas and closing state, from `start`.

    `dilution_per_day` is the daily feed over the volume, and may be zero. Days run along its last
    axis, and digesters along any others.
    """
    check("dilution_per_day", dilution_per_day, 0, 1000)
    feeds, conditions = _rows(feed, np.atleast_1d(dilution_per_day), temperature_c, rate_factor)
    *digesters, days, _ = feeds.shape
    starts = np.array(np.broadcast_to(start.results, (*digesters, k.RESULTS)), order="C")
    results = k.march(
        feeds.reshape(-1, days, k.STATES),
        conditions.reshape(-1, days, 4),
        starts.reshape(-1, k.RESULTS),
        STEPS_PER_DAY,
    )
    return Digestion(results.reshape(*digesters, days, k.RESULTS))


def _rows(
    feed: Feed, dilution: Any, temperature_c: Values, rate_factor: Values | None
) -> tuple[Array, Array]:
    check("temperature_c", temperature_c, 0, 60)
    factor = temperature_factor(temperature_c) if rate_factor is None else rate_factor
    check("rate_factor", factor, 0, 1000)
    *columns, first = np.broadcast_arrays(
        dilution, feed.hydrolysis_per_day, factor, temperature_c, feed.states[..., 0]
    )
    feeds = np.array(np.broadcast_to(feed.states, (*first.shape, k.STATES)), order="C")
    return feeds, np.ascontiguousarray(np.stack(columns, axis=-1), dtype=float)
