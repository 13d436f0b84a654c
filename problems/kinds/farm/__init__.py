"""A farm's digester with heat and power, planned month by month."""

from problems.kinds.farm.schema import FarmScenario

SCENARIO = FarmScenario
