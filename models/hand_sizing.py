"""The installer's rules of thumb for a kit, as Msiska (2019) gives them in sections 2.3 and 4.2."""

import math

INVERTER_MARGIN = 1.3
CONTROLLER_MARGIN = 1.25


def whole(count: float) -> int:
    """Rounded up, but not for rounding error."""
    return math.ceil(count - 1e-9)


def inverter_w(load_w: float, margin: float = INVERTER_MARGIN) -> float:
    """The least rating for all loads at once."""
    return load_w * margin


def battery_ah(daily_wh: float, system_v: float, depth: float, autonomy_days: float = 1) -> float:
    """The bank's capacity at the system's voltage, discharged to this depth."""
    return daily_wh * autonomy_days / system_v / depth


def battery_layout(
    bank_ah: float, system_v: float, unit_ah: float, unit_v: float
) -> tuple[int, int]:
    """Batteries in series, and strings in parallel."""
    return whole(system_v / unit_v), whole(bank_ah / unit_ah)


def array_layout(
    daily_wh: float, system_v: float, sun_hours: float, vmp_v: float, imp_a: float
) -> tuple[int, int]:
    """Modules in series, and strings in parallel. The rule ignores every loss."""
    return whole(system_v / vmp_v), whole(daily_wh / system_v / sun_hours / imp_a)


def controller_a(strings: int, isc_a: float, margin: float = CONTROLLER_MARGIN) -> float:
    """The current that the charge controllers must carry together."""
    return strings * isc_a * margin


def cooking_gas_l(hours: float, burner_l_per_min: float) -> float:
    """A day's biogas."""
    return hours * 60 * burner_l_per_min


def feedstock_kg(gas_l: float, gas_l_per_kg_fresh: float) -> float:
    """A day's feed. The yield is per kg of fresh mass, not of organic solids."""
    return gas_l / gas_l_per_kg_fresh
