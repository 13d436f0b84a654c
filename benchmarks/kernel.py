"""The hourly kernel beside Microgrids.py"""

import statistics

import numpy as np

import optimizer
from benchmarks.measure import design_year, peer, report, seconds
from tests.support import OUESSANT

DESIGNS = 8192


def main() -> None:
    problem = optimizer.problem(OUESSANT)
    x = problem.snap(np.random.default_rng(0).uniform(problem.xu / 20, problem.xu, (DESIGNS, 3)))
    ours, _ = problem.evaluate(x)
    np.testing.assert_allclose(ours[:25, 0], [peer(*row)[1].npc for row in x[:25]], rtol=1e-6)

    def speed_up() -> float:
        return design_year() * DESIGNS / seconds(lambda: problem.evaluate(x))

    report("Microgrids.py, ms a design-year", 1000 * design_year())
    for threads, target in [(1, 2500), (2, 0)]:
        problem.system.threads = threads
        ratio = statistics.median(speed_up() for _ in range(7))
        report(f"Times faster with costs included, {threads} thread(s)", ratio, at_least=target)
