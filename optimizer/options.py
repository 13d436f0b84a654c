"""How a run is to be solved. Light enough to import before any work starts."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import TypeAlias

from problems.errors import Fault, InputError, suggest

SOLVERS = ("auto", "grid", "nsga2")
DEFAULT_EVALUATIONS = 20_000
MAX_EVALUATIONS = 10_000_000
MAX_GRID = 1_000_000_000

# Is told the stage, the work done and the work in all.
Progress: TypeAlias = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Options:
    """See `optimizer.optimize`."""

    solver: str = "auto"
    evaluations: int | None = None
    seed: int = 0
    jobs: int | None = None

    def __post_init__(self) -> None:
        faults = [
            Fault(name, f"{value!r} is not known. {suggest(str(value), known)}")
            for name, value, known in [("solver", self.solver, SOLVERS)]
            if value not in known
        ]
        bounds = {"evaluations": (1, MAX_GRID), "seed": (0, 2**63), "jobs": (-1, 4096)}
        if self.solver != "grid":
            bounds["evaluations"] = (1, MAX_EVALUATIONS)
        for name, (low, high) in bounds.items():
            value = getattr(self, name)
            if value is None and name != "seed":
                continue
            if isinstance(value, Integral) and low <= int(value) <= high:
                object.__setattr__(self, name, int(value))
            else:
                faults.append(Fault(name, f"give a whole number from {low} to {high:,}."))
        if self.jobs == 0:
            faults.append(Fault("jobs", "0 does no work. Give 1 or more, or -1 for all cores."))
        if faults:
            raise InputError(faults)

    @property
    def cores(self) -> int:
        """`jobs`, or all the cores that this process may use."""
        if self.jobs not in (None, -1):
            return self.jobs or 1
        from joblib import cpu_count

        return int(cpu_count())
