"""Engine sections as engine models and as costs, for every kind that has an engine."""

from models.arrays import Values
from models.engine import DIESEL_KWH_PER_L, Engine, fuel_line
from models.finance import Item
from problems.sections.power import Diesel, GasGenerator, Generator


def engine_model(
    section: Diesel | GasGenerator | None, size_kw: Values, heat_recovery: float | None = None
) -> Engine:
    """The model of an engine section; an absent one has no rating."""
    if section is None:
        return Engine()
    idle: Values
    marginal: Values
    if isinstance(section, Diesel):
        idle = section.idle_l_per_kw_hour * DIESEL_KWH_PER_L
        marginal = section.fuel_l_per_kwh * DIESEL_KWH_PER_L
    else:
        idle, marginal = fuel_line(section.efficiency, section.idle_share)
    recovery = getattr(section, "heat_recovery", 0.0) if heat_recovery is None else heat_recovery
    return Engine(size_kw, idle, marginal, section.min_load, recovery)


def engine_item(
    name: str,
    section: Generator,
    size_kw: Values,
    capital: Values,
    kwh: Values,
    kw_hours: Values,
    life_years: Values | None,
    fuel: Values = 0.0,
) -> Item:
    """An engine's costs. `kw_hours` is its rating times its running hours in a year."""
    om = section.om_per_kw_running_hour * kw_hours + section.om_per_kwh * kwh
    return Item(name, size_kw, "kW", capital, life_years, section.replacement_ratio, om, fuel)
