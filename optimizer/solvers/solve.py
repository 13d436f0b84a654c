"""Chooses a solver, runs it, and gathers the result."""

import math
import time
from collections.abc import Callable

import pandas as pd

from optimizer.errors import CancelledError
from optimizer.options import DEFAULT_EVALUATIONS, MAX_GRID, Options, Progress
from optimizer.runs.run import Run, front_table
from optimizer.solvers.diagnosis import infeasibility
from optimizer.solvers.grid import enumerate_grid
from optimizer.solvers.ledger import Ledger
from problems.assessment import Assessor
from problems.errors import InputError
from problems.scenario import Scenario
from problems.system import System, build


def solve(
    scenario: Scenario,
    options: Options,
    progress: Progress | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Run:
    """Find a scenario's front."""
    started = time.perf_counter()
    system = build(scenario)
    system.threads = options.cores
    solver = _choose(system, options)
    budget = options.evaluations or DEFAULT_EVALUATIONS
    budget = int(system.space.size if solver == "grid" else min(budget, system.space.size))
    ledger = Ledger(Assessor(system), budget, progress, cancelled)
    if solver == "grid":
        exact = enumerate_grid(ledger)
    else:
        from optimizer.solvers.nsga2 import run_nsga2

        run_nsga2(ledger, options.seed, budget)
        exact = ledger.count == system.space.size
    partial = ledger.cancelled() and not exact
    x, _, metrics = ledger.archive.front()
    if not len(x):
        raise CancelledError if partial else infeasibility(ledger, proven=exact)
    figures = pd.DataFrame(metrics, columns=ledger.archive.metric_names)
    return Run(
        scenario,
        front_table(system.space.decode(x), figures),
        solver=solver,
        seed=options.seed,
        evaluations=ledger.count,
        seconds=time.perf_counter() - started,
        exact=exact,
        partial=partial,
        notes=system.notes,
        reference=_reference(ledger.assessor),
    ).using(system)


def _choose(system: System[Scenario], options: Options) -> str:
    size, label = system.space.size, system.scenario.origin.label
    if size == 1:
        return "grid"
    if options.solver == "auto":
        few = size <= min(system.enumeration_limit, options.evaluations or math.inf)
        return "grid" if few else "nsga2"
    if options.solver == "grid":
        if stepless := [v.key for v in system.space.variables if v.count == math.inf]:
            raise InputError.at(
                ", ".join(stepless), "the grid solver needs a step. Add one.", label
            )
        if size > (most := options.evaluations or MAX_GRID):
            raise InputError.at(
                "solver",
                f"the grid has {size:,.0f} designs, and {most:,} evaluations are allowed. "
                "Use wider steps, or another solver.",
                label,
            )
    return options.solver


def _reference(assessor: Assessor) -> dict[str, str | float] | None:
    if assessor.reference is None:
        return None
    name, assessment = assessor.reference
    figures = {key: float(values[0]) for key, values in assessment.metrics.items()}
    return {"name": name} | {key: value for key, value in figures.items() if math.isfinite(value)}
