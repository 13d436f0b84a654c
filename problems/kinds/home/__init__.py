"""A kit of catalogue parts for a list of appliances."""

from problems.kinds.home.schema import HomeScenario

SCENARIO = HomeScenario
