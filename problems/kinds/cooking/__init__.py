"""How many households cook on each stove and fuel."""

from problems.kinds.cooking.schema import CookingScenario

SCENARIO = CookingScenario
