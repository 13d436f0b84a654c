"""Feedstocks and a digester as a supply of gas, with what that costs and emits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.arrays import Array, Values, ratio
from models.biogas import escaped_co2_t, heating_value_kwh_per_m3
from models.finance import Item
from models.year import MONTH_DAYS
from problems.program import Program, Term
from problems.sections.biogas import Digester, Feedstock
from problems.system import Check, Outcome

# Takes the gas's mass from the feed's to give the slurry's (Wegener 2021: 8 % of the feed).
BIOGAS_KG_PER_M3 = 1.21


@dataclass(frozen=True)
class Supply:
    """All feedstocks mixed in the proportions in which they are collected."""

    t_per_day: float
    biogas_m3_per_t: float
    price_per_t: float
    transport_co2_t_per_t: float
    labour_h_per_t: float

    @classmethod
    def of(cls, feedstocks: dict[str, Feedstock]) -> "Supply":
        each = list(feedstocks.values())
        tonnes = np.array([f.count * f.kg_per_day_each * f.collection_factor / 1000 for f in each])
        shares = ratio(tonnes, tonnes.sum())
        return cls(
            float(tonnes.sum()),
            float(shares @ [1000 * f.biogas_m3_per_kg for f in each]),
            float(shares @ [f.price_per_t for f in each]),
            float(shares @ [f.transport_km * f.transport_co2_kg_per_t_km / 1000 for f in each]),
            float(shares @ [f.labour_h_per_t for f in each]),
        )


@dataclass(frozen=True)
class Production:
    """What digesters make while they run. Arrays of two dimensions are designs x months."""

    volume_m3: Array
    feed_t_per_day: Array
    biogas_m3_per_day: Array
    methane_share: Array
    kwh_per_m3: Array
    checks: list[Check]


class GasPlant:
    """A digester on a supply, running for `days` of each month."""

    def __init__(self, digester: Digester, supply: Supply, days: Array | None = None) -> None:
        self.digester, self.supply = digester, supply
        self.days = MONTH_DAYS.astype(float) if days is None else days

    def produce(self, volume_m3: Array, feed_t_per_day: Array) -> Production:
        """The gas from these feeds, before leakage."""
        digester = self.digester
        feed = feed_t_per_day * (volume_m3[:, None] > 0) * np.ones(12)
        share = np.full(len(feed), digester.methane_share)
        heating_value = digester.heating_value_kwh_per_m3 or heating_value_kwh_per_m3(share)
        needed_m3 = feed.max(axis=1) * digester.min_retention_days
        retention = Check(
            "digester.min_retention_days",
            "Digester volume needed",
            needed_m3,
            volume_m3,
            "m3",
            scale=self.supply.t_per_day * digester.min_retention_days or 1.0,
        )
        biogas = feed * self.supply.biogas_m3_per_t
        return Production(
            volume_m3, feed, biogas, share, heating_value * np.ones(len(feed)), [retention]
        )

    def usable_kwh_per_day(self, made: Production) -> Array:
        """The fuel that is left after leakage, in each month."""
        return made.biogas_m3_per_day * made.kwh_per_m3[:, None] * (1 - self.digester.leakage_share)

    def outcome(self, made: Production, surplus_kwh: Values) -> Outcome:
        """A year's costs, emissions and labour, given the gas that found no use."""
        biogas_m3 = (made.biogas_m3_per_day * self.days).sum(axis=1)
        surplus_m3 = ratio(surplus_kwh, made.kwh_per_m3)
        feed_t = (made.feed_t_per_day * self.days).sum(axis=1)
        outcome = self.account(made.volume_m3, feed_t, biogas_m3, surplus_m3, made.methane_share)
        return outcome + Outcome([], {}, {}, {}, made.checks)

    def relaxed(self, program: Program, feed_t_per_day: Term | None = None) -> "RelaxedGas":
        """The same plant in a linear program."""
        digester, supply = self.digester, self.supply
        volume, feed = program["digester.volume_m3"], program.size(1, supply.t_per_day)
        offered = program["digester.feed_share"] * supply.t_per_day
        offered = offered if feed_t_per_day is None else feed_t_per_day
        # With no digester nothing is fed, whatever is offered.
        (program.equal if program.span("digester.volume_m3")[0] else program.at_most)(feed, offered)
        kwh_per_m3 = digester.heating_value_kwh_per_m3 or heating_value_kwh_per_m3(
            digester.methane_share
        )
        biogas = feed * np.full(12, supply.biogas_m3_per_t)
        needed = feed * digester.min_retention_days
        check = Check(
            "digester.min_retention_days", "", needed, volume, scale=supply.t_per_day or 1
        )

        def outcome(surplus_kwh: Term) -> Outcome:
            year = feed * self.days.sum(), biogas.mixed(self.days), surplus_kwh / kwh_per_m3
            accounts = self.account(volume, *year, digester.methane_share)
            return accounts + Outcome([], {}, {}, {}, [check])

        return RelaxedGas(
            biogas * kwh_per_m3 * (1 - digester.leakage_share), float(kwh_per_m3), outcome
        )

    def account(
        self,
        volume_m3: Values,
        feed_t: Values,
        biogas_m3: Values,
        surplus_m3: Values,
        methane_share: Values,
    ) -> Outcome:
        """The outcome of a year's feed and gas."""
        digester, supply = self.digester, self.supply
        slurry_t = feed_t - biogas_m3 * BIOGAS_KG_PER_M3 / 1000
        item = Item(
            "Digester",
            volume_m3,
            "m3",
            capital=volume_m3 * digester.capital_per_m3,
            life_years=digester.life_years,
            replacement_ratio=digester.replacement_ratio,
            om=volume_m3 * digester.om_per_m3_year,
            fuel=feed_t * supply.price_per_t,
            revenue=slurry_t * digester.slurry_price_per_t,
        )
        co2 = {
            "Feedstock transport": feed_t * supply.transport_co2_t_per_t,
            "Methane leaks": escaped_co2_t(biogas_m3 * digester.leakage_share, methane_share),
            "Surplus gas": escaped_co2_t(surplus_m3 * digester.unburnt_share, methane_share),
        }
        metrics = {
            "biogas_m3_per_year": biogas_m3,
            "surplus_gas_m3_per_year": surplus_m3,
            "slurry_t_per_year": slurry_t,
        }
        time = {"Feeding the digester": feed_t * supply.labour_h_per_t}
        return Outcome([item], co2, time, metrics)


@dataclass(frozen=True)
class RelaxedGas:
    """A gas plant's monthly fuel in a program, and its outcome given the surplus."""

    usable_kwh_per_day: Term
    most_kwh_per_m3: float
    outcome: Callable[[Term], Outcome]
