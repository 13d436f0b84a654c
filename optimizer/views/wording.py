"""What a run shows, in sentences that the command, the report and the app share."""

from optimizer.runs.run import Run


def search_sentence(run: Run) -> str:
    """How the front was found, and whether it is exact."""
    found = f"{len(run.front):,} design{'s' * (len(run.front) != 1)} on the front"
    if run.partial:
        return f"Partial front: stopped after {run.evaluations:,} evaluations, with {found}."
    if run.exact:
        return f"{found}. It is exact for its grid: all {run.evaluations:,} designs were evaluated."
    return f"{found}, from {run.evaluations:,} evaluations by {run.solver}. It is not proven exact."
