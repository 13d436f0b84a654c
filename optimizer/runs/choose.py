"""Picks designs from a front."""

import numpy as np
import pandas as pd

from models.arrays import Array, ratio
from problems.scenario import Scenario

CORNERS = {"cheapest": "npc", "cleanest": "co2_t_per_year", "quickest": "time_h_per_year"}


def scaled(front: pd.DataFrame, scenario: Scenario, names: list[str]) -> Array:
    """These metrics from 0, the best on this front, to 1, the worst."""
    signs = [-1 if scenario.metrics[name].maximise else 1 for name in names]
    values = front[names] * signs
    spread = (values.max() - values.min()).to_numpy()
    return np.nan_to_num(ratio((values - values.min()).to_numpy(), spread), nan=1.0)


def knee(front: pd.DataFrame, scenario: Scenario) -> int:
    """The id of the design nearest to the best of every objective at once."""
    distance = (scaled(front, scenario, scenario.objectives) ** 2).sum(axis=1)
    return int(front["id"].iloc[int(distance.argmin())])


def by_priority(front: pd.DataFrame, scenario: Scenario, names: list[str]) -> int:
    """The id of the best design by the first metric; each later one breaks ties."""
    scores = scaled(front, scenario, list(dict.fromkeys([*names, *scenario.objectives])))
    return int(front["id"].iloc[np.lexsort(scores.round(12).T[::-1])[0]])


def landmarks(front: pd.DataFrame, scenario: Scenario) -> dict[str, int]:
    """The ids of the best design by each objective, and of the knee."""
    names = {metric: name for name, metric in CORNERS.items()}
    corners = {
        names.get(metric, f"best {metric}"): by_priority(front, scenario, [metric])
        for metric in scenario.objectives
    }
    return corners | {"knee": knee(front, scenario)}
