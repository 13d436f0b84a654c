"""Engine sections as engine models and as costs, for every kind that has an engine."""

from models.arrays import Values
from models.engine import DIESEL_KWH_PER_L, Engine, fuel_line
from models.finance import Item
from problems.sections.power import BiogasEngine, Diesel, Generator


def engine_model(section: Diesel | BiogasEngine | None, size_kw: Values) -> Engine:
    """The model of an engine section; an absent one has no rating."""
    if section is None:
        return Engine()
    if isinstance(section, Diesel):
        idle = section.idle_l_per_kw_hour * DIESEL_KWH_PER_L
        marginal = section.fuel_l_per_kwh * DIESEL_KWH_PER_L
    else:
        idle, marginal = fuel_line(section.efficiency, section.idle_share)
    return Engine(size_kw, idle, marginal, section.min_load, section.heat_recovery)


def engine_item(
    name: str,
    section: Generator,
    size_kw: Values,
    kwh: Values,
    kw_hours: Values,
    life_years: Values | None,
    fuel: Values = 0.0,
) -> Item:
    """An engine's costs. `kw_hours` is its rating times its running hours in a year."""
    return Item(
        name,
        size_kw,
        "kW",
        capital=size_kw * section.capital_per_kw,
        life_years=life_years,
        replacement_ratio=section.replacement_ratio,
        om=section.om_per_kw_running_hour * kw_hours + section.om_per_kwh * kwh,
        fuel=fuel,
    )
