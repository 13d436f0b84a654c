"""A stand-alone power plant, simulated hour by hour."""

from problems.kinds.microgrid.schema import MicrogridScenario

SCENARIO = MicrogridScenario
