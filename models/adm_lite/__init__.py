"""ADM-lite: the IWA's Anaerobic Digestion Model No. 1, reduced to algebra."""

from models.adm_lite.feed import Feed, Substrate
from models.adm_lite.reactor import Digestion, dynamic, steady_state, temperature_factor

__all__ = ["Digestion", "Feed", "Substrate", "dynamic", "steady_state", "temperature_factor"]
