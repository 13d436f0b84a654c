"""One design, with everything that can be said about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from models.finance import CATEGORIES, present_costs
from optimizer.solvers.diagnosis import broken_limits, record_of
from problems.assessment import Assessment, Assessor
from problems.scenario import Scenario
from problems.space import Designs
from problems.system import Detail, System, build


def number(values: Any) -> float:
    """The value for a batch of one design."""
    return float(np.ravel(values)[0]) + 0.0


@dataclass(frozen=True)
class Design:
    """A batch of one, and the system to which it belongs."""

    system: System[Scenario]
    batch: Designs

    @classmethod
    def of(cls, scenario: Scenario) -> "Design":
        """The design of a scenario that leaves nothing open."""
        system = build(scenario)
        return cls(system, system.only_design())

    @cached_property
    def assessment(self) -> Assessment:
        return Assessor(self.system).assess(self.batch)

    @cached_property
    def detail(self) -> Detail:
        return self.system.detail(self.batch)

    @property
    def figures(self) -> dict[str, Any]:
        """The metrics, `feasible` and `violations`."""
        record = record_of(self.assessment)
        broken = broken_limits(self.assessment, self.system.scenario.economics.currency)
        metrics = {name: record[name] for name in self.assessment.metrics}
        return metrics | {"feasible": not broken, "violations": " ".join(broken.values())}

    @property
    def costs(self) -> pd.DataFrame:
        """Net present cost by component and by category, with totals."""
        rows = {
            item.name: [number(cost) for cost in present_costs(item, self.system.project).values()]
            for item in self.assessment.outcome.items
        }
        table = pd.DataFrame.from_dict(rows, orient="index", columns=list(CATEGORIES))
        table = table[table.any(axis=1)]
        table.loc["Total"] = table.sum()
        return table.assign(total=table.sum(axis=1)).rename_axis("component").reset_index()
