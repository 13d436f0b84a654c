"""A boiler of constant efficiency that burns biogas first and then a backup fuel."""

import numpy as np

from models.arrays import Array, Values


def fire(
    heat_kwh: Array, most_heat_kwh: Values, efficiency: float, gas_kwh: Array, backup_kwh: Values
) -> tuple[Array, Array]:
    """The gas and the backup fuel that it burns, of those at hand, to meet a demand for heat."""
    fuel = np.clip(heat_kwh, 0, most_heat_kwh) / efficiency
    gas = np.minimum(fuel, gas_kwh)
    return gas, np.minimum(fuel - gas, backup_kwh)
