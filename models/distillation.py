"""Membrane distillation on an engine's recovered heat."""

import numpy as np

from models.arrays import Array, Values


def distilled_m3(heat_kwh: Values, heat_kwh_per_m3: float, demand_m3: float = np.inf) -> Array:
    """Drinking water made from this heat, up to what people will buy."""
    return np.asarray(np.minimum(np.maximum(heat_kwh, 0) / heat_kwh_per_m3, demand_m3))
