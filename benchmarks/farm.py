"""Farms: each solver's cheapest design over 10 seeds"""

import numpy as np

import optimizer
from benchmarks.measure import report
from benchmarks.search import SEEDS


def cheapest(example: str, solver: str) -> np.ndarray:
    bound = "quick" if solver == "auto" else "none"
    runs = (optimizer.optimize(example, solver=solver, seed=seed, bound=bound) for seed in SEEDS)
    return np.array([run.front.npc.min() for run in runs])


def main() -> None:
    for example, most in (("layer-farm", 0.5), ("dairy-farm", 0)):
        floor = optimizer.optimize(example, evaluations=200).bound["npc"]
        for solver in ("nsga2", "tabu"):
            above = 100 * (cheapest(example, solver) / floor - 1)
            what = f"{example}, {solver}, % above the MILP (median {np.median(above):.2f}), worst"
            report(what, above.max(), at_most=most)
    costs = cheapest("dairy-farm", "auto")
    report("dairy-farm, default solver, spread in %", 100 * np.ptp(costs) / costs.min(), at_most=1)
