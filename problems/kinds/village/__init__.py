"""Cooking and power together, on one supply of feedstock and one budget."""

from problems.kinds.village.schema import VillageScenario

SCENARIO = VillageScenario
