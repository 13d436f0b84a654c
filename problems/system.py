"""The interface of a kind. Solvers, sweeps, exports, the report and the app see nothing else."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from models.arrays import Array, Values
from models.finance import Item, Project, real_rate
from problems.errors import InputError, inside
from problems.loading import assign, flatten, validate
from problems.program import Program
from problems.scenario import Scenario
from problems.space import Designs, Space

S = TypeVar("S", bound=Scenario, covariant=True)


@dataclass(frozen=True)
class Check:
    """A rule that a design keeps if `value` is at most `limit`.

    `key` is what the user would change, and `scale` is the excess that counts as one unit of
    violation beside other checks.
    """

    key: str
    label: str
    value: Values
    limit: Values
    unit: str = ""
    scale: Values = 1.0


@dataclass(frozen=True)
class Outcome:
    """What a batch of designs does in a year. The objectives are the sums of the first three."""

    items: list[Item]
    co2_t: dict[str, Values]
    time_h: dict[str, Values]
    metrics: dict[str, Values] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)

    def __add__(self, other: "Outcome") -> "Outcome":
        """Two systems side by side. Their names must differ."""
        return Outcome(
            self.items + other.items,
            self.co2_t | other.co2_t,
            self.time_h | other.time_h,
            self.metrics | other.metrics,
            self.checks + other.checks,
        )


@dataclass(frozen=True)
class Balance:
    """Sources that stack up against a demand, by hour or by month."""

    title: str
    unit: str
    sources: dict[str, Array]
    demand: Array
    demand_label: str = "Demand"


@dataclass(frozen=True)
class Detail:
    """One design at length: named tables, balances to draw, and remarks."""

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    balances: list[Balance] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class System(ABC, Generic[S]):
    """A scenario made ready to evaluate. A kind must give `simulate`; the rest is optional."""

    def __init__(self, scenario: S) -> None:
        self.scenario = scenario
        self.space = Space(scenario)
        money = scenario.economics
        self.project = Project(money.years, real_rate(money.discount_rate, money.inflation_rate))
        self.threads = 1
        # What was assumed or changed while reading the inputs.
        self.notes: list[str] = []
        # The hourly inputs, to be kept with a run.
        self.series: dict[str, Array] = {}

    @abstractmethod
    def simulate(self, designs: Designs) -> Outcome:
        """Evaluate a batch."""

    def detail(self, design: Designs) -> Detail:
        """Describe the one design of this batch."""
        return Detail()

    def program(self, full: bool) -> Program | None:
        """Its LP or MILP. Unless `full`, that may be a quicker and looser one."""
        return None

    @property
    def groups(self) -> list[list[str]]:
        """Keys of variables that a search should try moving together."""
        return []

    def repair(self, x: Array) -> Array:
        """Mend snapped designs that break the kind's own rules. Valid designs stay as they are."""
        return x

    @property
    def enumeration_limit(self) -> int:
        """How many designs it evaluates in a few seconds."""
        return 1_000_000

    def designs(self, x: Array) -> Designs:
        """The valid designs nearest to these coordinates."""
        return Designs(self.space, self.repair(self.space.snap(x)))

    def only_design(self) -> Designs:
        """The design of a scenario that leaves nothing open."""
        if open_keys := [variable.key for variable in self.space.variables if variable.count > 1]:
            raise InputError.at(
                ", ".join(open_keys),
                f"one design is needed. Give each a single value, as in {open_keys[0]}=...",
                self.scenario.origin.label,
            )
        return Designs(self.space, self.space.low[np.newaxis])

    def overheads(self) -> list[Item]:
        """The costs that no size changes."""
        money = self.scenario.economics
        if not money.fixed_capital and not money.fixed_om_per_year:
            return []
        return [Item("Fixed costs", 1, "", money.fixed_capital, om=money.fixed_om_per_year)]

    @cached_property
    def reference(self) -> "tuple[str, System[Scenario], Designs] | None":
        """The name, system and design against which savings are reported."""
        reference = self.scenario.reference
        if reference is None:
            return None
        tables = self.scenario.tables()
        for key in ("reference", "objectives"):
            del tables[key]
        with inside(key="reference"):
            for key in reference.without:
                if key in tables or key not in type(self.scenario).model_fields:
                    assign(tables, key, None)
            changes = dict(flatten(reference.set))
            system = build(validate(tables, self.scenario.origin, changes))
            return reference.name, system, system.only_design()


def build(scenario: Scenario) -> System[Scenario]:
    """Read a scenario's inputs and make its system."""
    with inside(scenario.origin.label):
        return scenario.build()
