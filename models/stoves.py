"""What a year of one household's cooking takes, on each kind of stove.

Heat is in MJ. A stove's power is what reaches the pot, as in Vegezzi (2022).
"""

from dataclasses import dataclass, field

from models.year import DAYS


@dataclass(frozen=True)
class Kitchen:
    """A household's needs. A pot can use no more than `max_pot_kw`, however large the burner."""

    useful_mj: float
    meals_per_day: float
    max_pot_kw: float = float("inf")

    def fuel_mj(self, efficiency: float) -> float:
        return self.useful_mj / efficiency

    def cooking_hours(self, power_kw: float) -> float:
        return self.useful_mj / 3.6 / min(power_kw, self.max_pot_kw)


@dataclass(frozen=True)
class Use:
    """A year's fuel in its own unit, its cost, its CO2-equivalent, and hours by activity."""

    fuel: float
    cost: float
    co2_t: float
    hours: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class SolidFuel:
    """Of its CO2, only the `non_renewable_share` counts; its other gases all do."""

    mj_per_kg: float
    co2_kg_per_gj: float
    other_co2e_kg_per_gj: float
    non_renewable_share: float
    price_per_kg: float
    gathering_min_per_kg: float


def solid_fuel_stove(
    kitchen: Kitchen, fuel: SolidFuel, efficiency: float, power_kw: float, lighting_min: float
) -> Use:
    """An open fire or an improved stove. Fuel is in kg."""
    mj = kitchen.fuel_mj(efficiency)
    kg = mj / fuel.mj_per_kg
    per_gj = fuel.co2_kg_per_gj * fuel.non_renewable_share + fuel.other_co2e_kg_per_gj
    hours = {
        "Gathering fuel": kg * fuel.gathering_min_per_kg / 60,
        "Lighting fires": DAYS * kitchen.meals_per_day * lighting_min / 60,
        "Cooking": kitchen.cooking_hours(power_kw),
    }
    return Use(kg, kg * fuel.price_per_kg, mj * per_gj / 1e6, hours)


def metered_stove(
    kitchen: Kitchen,
    efficiency: float,
    power_kw: float,
    mj_per_unit: float,
    price: float = 0.0,
    co2_kg: float = 0.0,
) -> Use:
    """A stove on gas or electricity. Price and CO2 are for each unit of fuel."""
    units = kitchen.fuel_mj(efficiency) / mj_per_unit
    return Use(
        units, units * price, units * co2_kg / 1000, {"Cooking": kitchen.cooking_hours(power_kw)}
    )


def refill_hours(gas_kg: float, cylinder_kg: float, trip_min: float) -> float:
    """A household owns one cylinder, and takes it to be filled each time it is empty."""
    return gas_kg / cylinder_kg * trip_min / 60
