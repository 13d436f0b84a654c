"""Feedstocks, the digester and its gas store."""

from collections.abc import Iterator
from typing import Literal

from problems.errors import Fault
from problems.quantities import Share, Size
from problems.schema import (
    REQUIRED,
    Amount,
    Efficiency,
    Equipment,
    Fraction,
    Life,
    Positive,
    Section,
    Seed,
    param,
)
from problems.sections.power import WEGENER


class Feedstock(Section):
    """One source of fresh material to digest."""

    count: Amount = param(1.0, "Animals, people or other sources.")
    kg_per_day_each: Amount = param(REQUIRED, "Fresh mass from each source.")
    collection_factor: Fraction = param(1.0, "Share that can be collected.")
    biogas_m3_per_kg: float = param(REQUIRED, "Stated yield of the fresh mass.", gt=0, le=0.82)
    price_per_t: Amount = param(0.0, "Delivered price.")
    transport_km: Amount = param(0.0, "Distance to the digester, one way.", rare=True)
    transport_co2_kg_per_t_km: Amount = param(
        0.117, "Per tonne of payload, with the return trip.", f"from {WEGENER}", rare=True
    )
    labour_h_per_t: Amount = param(0.5, "Collecting and feeding.")


class Digester(Equipment):
    """An anaerobic digester."""

    volume_m3: Size = param(REQUIRED, "Liquid volume. At 0 there is no digester.")
    feed_share: Share = param(1.0, "Share of the collected feedstock that it takes.")
    min_retention_days: Positive = param(10.0, "The shortest retention time allowed.")
    methane_share: Efficiency = param(0.6, "Methane in the gas, by volume.", WEGENER)
    heating_value_kwh_per_m3: float | None = param(
        None, "Replaces the value that follows from the methane.", ge=1, le=10, rare=True
    )
    leakage_share: float = param(0.05, "Gas that escapes. Surveys find 1 to 13 %.", ge=0, lt=1)
    surplus: Literal["flare", "vent"] = param("flare", "The fate of gas that finds no room.")
    flare_efficiency: Fraction = param(0.9, "Share of flared gas that burns.", rare=True)
    capital_per_m3: Amount = param(REQUIRED, "Built price.")
    om_per_m3_year: Amount = param(0.0, "Upkeep.")
    life_years: Life = param(20.0, "Life.", WEGENER)
    slurry_price_per_t: Amount = param(0.0, "What the slurry sells for.", rare=True)

    @property
    def unburnt_share(self) -> float:
        """The share of surplus gas that reaches the air."""
        return 1.0 if self.surplus == "vent" else 1 - self.flare_efficiency


class HourlyDigester(Digester):
    """An anaerobic digester that feeds a power plant hour by hour."""

    parasitic_kwh_per_m3: Amount = param(0.7, "Electricity used per m3 of gas.", WEGENER)
    stops_per_year: int = param(0, "Stops for maintenance, evenly spaced.", ge=0, le=52, rare=True)
    stop_days: Amount = param(4.0, "Length of each stop.", WEGENER, rare=True)
    hourly_noise: Fraction = param(0.0, "Largest swing of the gas flow, as a share.", rare=True)
    seed: Seed = param(0, "Seed of that noise.", rare=True)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.stops_per_year * self.stop_days > 300:
            yield Fault("stop_days", "the stops take over 300 days a year. Shorten them.")


class GasStore(Equipment):
    """A low-pressure gas store. Without one, gas is burnt in the hour it is made or is lost."""

    size_m3: Size = param(REQUIRED, "Capacity.")
    initial_share: Fraction | None = param(
        None, "How full it is on 1 January. Else the year is cyclic.", rare=True
    )
    capital_per_m3: Amount = param(REQUIRED, "Installed price.")
    life_years: Life = param(20.0, "Life.")
