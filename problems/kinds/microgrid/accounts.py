"""What a year of operation costs, emits and takes in time."""

from typing import TYPE_CHECKING

import numpy as np

from models.arrays import Array, Values, ratio
from models.battery import battery_life, cycles_per_year
from models.dispatch import Operation, Plant
from models.distillation import distilled_m3
from models.engine import DIESEL_KWH_PER_L
from models.finance import Item
from problems.generators import engine_item
from problems.kinds.microgrid.schema import MicrogridScenario
from problems.sections.power import Distillation
from problems.space import Designs
from problems.system import Outcome

if TYPE_CHECKING:
    from problems.kinds.microgrid.system import Microgrid, Setup


def account(system: "Microgrid", setup: "Setup", year: Operation) -> Outcome:
    """The outcome of a batch, from its yearly totals."""
    scenario, plant = system.scenario, setup.plant
    cycles = cycles_per_year(plant.battery.size_kwh, year.charged, year.discharged)
    heat = plant.diesel.heat_kwh(year.diesel, year.diesel_hours)
    heat = heat + plant.biogas_engine.heat_kwh(year.biogas, year.biogas_hours)
    metrics = dict.fromkeys(scenario.METRICS.keys() - {"lcoe"}, np.zeros(plant.count))
    outcome = Outcome(
        equipment(scenario, setup.designs, cycles),
        {},
        {"Tending PV": plant.pv_kw * scenario.pv.labour_h_per_kw_year} if scenario.pv else {},
        metrics | _service(system, plant, year) | {"heat_kwh_per_year": heat},
    )
    outcome += _engines(scenario, plant, year)
    if system.gas_plant and setup.gas:
        outcome += system.gas_plant.outcome(setup.gas, year.gas_surplus)
    if scenario.distillation:
        outcome += _water(scenario.distillation, plant, heat)
    return outcome


def equipment(scenario: MicrogridScenario, designs: Designs, cycles: Values) -> list[Item]:
    """PV, battery, converter and gas store."""
    items = []
    for name, key, section in (
        ("PV", "pv.size_kw", scenario.pv),
        ("Converter", "converter.size_kw", scenario.converter),
    ):
        if section:
            kw, life = designs[key], section.life_years
            capital, om = kw * section.capital_per_kw, kw * section.om_per_kw_year
            items.append(Item(name, kw, "kW", capital, life, section.replacement_ratio, om))
    if battery := scenario.battery:
        kwh = designs["battery.size_kwh"]
        years = battery_life(cycles, battery.life_years, battery.life_cycles)
        capital, om = kwh * battery.capital_per_kwh, kwh * battery.om_per_kwh_year
        items.append(Item("Battery", kwh, "kWh", capital, years, battery.replacement_ratio, om))
    if store := scenario.gas_store:
        m3 = designs["gas_store.size_m3"]
        capital = m3 * store.capital_per_m3
        items.append(
            Item("Gas store", m3, "m3", capital, store.life_years, store.replacement_ratio)
        )
    return items


def demand_kwh(system: "Microgrid", plant: Plant) -> Array:
    """What customers ask for in a year."""
    profiles = system.year.loads.sum(axis=0)
    weights = np.ones((1, 1)) if plant.load_weights is None else plant.load_weights
    return np.asarray((weights * profiles).sum(axis=1))


def _service(system: "Microgrid", plant: Plant, year: Operation) -> dict[str, Values]:
    demand = demand_kwh(system, plant)
    # The plant's own use is served first, so customers bear every shortfall.
    served = np.maximum(demand - year.unmet, 0)
    delivered = demand + year.own_use - year.unmet
    return {
        "unmet_share": np.minimum(year.unmet / demand, 1),
        "shortage_share": np.minimum(year.shortage / demand, 1),
        "renewable_share": np.maximum(1 - ratio(year.diesel, delivered, otherwise=1), 0),
        "served_kwh_per_year": served,
        "excess_kwh_per_year": year.curtailed + year.dumped,
        "parasitic_kwh_per_year": year.own_use,
        "pv_kwh_per_year": plant.pv_kw * system.year.sun.sum(),
        "battery_throughput_kwh_per_year": (year.charged + year.discharged) / 2,
    }


def _engines(scenario: MicrogridScenario, plant: Plant, year: Operation) -> Outcome:
    outcome = Outcome([], {}, {})
    if diesel := scenario.diesel:
        kwh, hours = year.diesel, year.diesel_hours
        litres = plant.diesel.fuel_kwh(kwh, hours) / DIESEL_KWH_PER_L
        fuel = litres * diesel.fuel_price_per_l
        outcome += Outcome(
            [engine_item("Diesel generator", diesel, plant.diesel.size_kw, kwh, hours, fuel)],
            {"Diesel": litres * (diesel.co2_kg_per_l + diesel.transport_co2_kg_per_l) / 1000},
            {"Tending the diesel": hours * diesel.labour_h_per_running_hour},
            {"diesel_kwh_per_year": kwh, "diesel_h_per_year": hours, "diesel_l_per_year": litres},
        )
    if engine := scenario.biogas_engine:
        kwh, hours = year.biogas, year.biogas_hours
        outcome += Outcome(
            [engine_item("Biogas engine", engine, plant.biogas_engine.size_kw, kwh, hours)],
            {},
            {"Tending the biogas engine": hours * engine.labour_h_per_running_hour},
            {"biogas_engine_kwh_per_year": kwh, "biogas_engine_h_per_year": hours},
        )
    return outcome


def _water(section: Distillation, plant: Plant, heat_kwh: Values) -> Outcome:
    engines = (plant.diesel, plant.biogas_engine)
    kw = sum((engine.size_kw for engine in engines if engine.heat_recovery), 0.0)
    most = np.inf if section.max_water_m3_per_year is None else section.max_water_m3_per_year
    water = distilled_m3(heat_kwh, section.heat_kwh_per_m3, most)
    return Outcome(
        distillation_items(section, kw, water),
        {},
        {"Making water": water * section.labour_h_per_m3},
        {"water_m3_per_year": water},
    )


def distillation_items(section: Distillation, engine_kw: Values, water_m3: Values) -> list[Item]:
    """The unit and its membranes."""
    unit, membranes = section.capital_per_engine_kw, section.membrane_per_engine_kw
    revenue = water_m3 * section.water_price_per_m3
    return [
        Item(
            "Distillation", engine_kw, "kW", engine_kw * unit, section.life_years, revenue=revenue
        ),
        Item("Membranes", engine_kw, "kW", engine_kw * membranes, section.membrane_life_years),
    ]
