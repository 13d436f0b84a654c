"""The public functions. Heavy modules load only after the input has passed its checks."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer.options import Options, Progress
from problems.loading import Overrides, ScenarioLike, load

if TYPE_CHECKING:
    from optimizer.runs.run import Run
    from problems.pymoo_problem import DesignProblem


def problem(scenario: ScenarioLike, overrides: Overrides = None) -> "DesignProblem":
    """A scenario as a plain, vectorised pymoo problem."""
    loaded = load(scenario, overrides)
    from problems.assessment import Assessor
    from problems.pymoo_problem import DesignProblem
    from problems.system import build

    return DesignProblem(Assessor(build(loaded)))


def evaluate(scenario: ScenarioLike, overrides: Overrides = None) -> dict[str, Any]:
    """One fixed design's objectives and metrics, and whether it is `feasible`.

    `violations` says in words which limits it breaks, and is empty if it is feasible.
    """
    loaded = load(scenario, overrides)
    from optimizer.runs.design import Design

    return Design.of(loaded).figures


def optimize(
    scenario: ScenarioLike,
    overrides: Overrides = None,
    *,
    solver: str = "auto",
    evaluations: int | None = None,
    seed: int = 0,
    bound: str = "quick",
    jobs: int | None = None,
    priority: Sequence[str] | None = None,
    weights: Mapping[str, float] | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> "Run":
    """Find the front, and write a run folder if `out` names one.

    `evaluations` is a hard cap. `jobs` is the number of threads, by default all cores; it never
    changes the answer. `progress(stage, done, total)` is called as the work goes on. Once
    `cancelled()` is true the search stops, and the run holds the front so far.

    With `solver="lp"`, `priority` (metrics, the foremost first) or `weights` (by metric) gives
    one optimum in place of a front.

    Raises InputError for bad input, and InfeasibleError if no design keeps the limits.
    """
    options = Options(solver, evaluations, seed, bound, jobs, priority, weights)
    loaded = load(scenario, overrides)
    from optimizer.runs.storage import check_free
    from optimizer.solvers.solve import solve

    if out is not None:
        check_free(Path(out))
    run = solve(loaded, options, progress, cancelled)
    if out is not None:
        run.save(out)
    return run
