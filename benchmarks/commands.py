"""Whole commands, with a warm cache"""

from benchmarks.measure import design_year, hearthgrid, report
from tests.support import OUESSANT

# Each scenario's most design-years and most MB.
RUNS = {OUESSANT: (500, 500), "el-sena": (0, 500)}


def main() -> None:
    for scenario, (most_years, most_mb) in RUNS.items():
        hearthgrid("run", scenario, repeats=1)
        before = design_year()
        seconds, memory = hearthgrid("run", scenario)
        name = getattr(scenario, "stem", scenario)
        years = 2 * seconds / (before + design_year())
        report(f"run {name} ({seconds:.1f} s), in design-years", years, at_most=most_years)
        report(f"run {name}, peak MB", memory, at_most=most_mb)
