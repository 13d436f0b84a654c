"""Clocks, and the yardstick: one design-year in Microgrids.py."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from tests import peers
from tests.support import CHILD_ENV, OUESSANT

if not OUESSANT.exists():
    sys.exit("The benchmarks need Ouessant's data in ../shared, beside the checkout.")
DATA_NOTE = "Times are medians. A design-year is one simulation of Ouessant in Microgrids.py."


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


@cache
def _series() -> tuple[Any, Any]:
    import pandas as pd

    table = pd.read_csv(OUESSANT.with_name("ouessant_hourly.csv"))
    return table["load_kw"].to_numpy(), table["pv_kw_per_kwp"].to_numpy()


def peer(pv_kw: float, battery_kwh: float, diesel_kw: float) -> tuple[Any, Any]:
    """Microgrids.py's operation and costs for a design on Ouessant."""
    import microgrids

    design = {"pv_kw": pv_kw, "battery_kwh": battery_kwh, "generator_kw": diesel_kw}
    return microgrids.simulate(peers.their_microgrid(design, peers.parameters(), *_series()))


def design_year() -> float:
    """Seconds for one design-year, measured now, because a shared machine's speed drifts."""
    return seconds(lambda: peer(4900, 8200, 1200), repeats=31)


def command(*arguments: object, expect: int = 0) -> tuple[float, float]:
    """Seconds and peak MB of `python ARGUMENTS` in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            cwd=folder,
            env=CHILD_ENV,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(child.pid, 0)
        elapsed = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    assert child.returncode == expect, arguments
    return elapsed, usage.ru_maxrss / 1024


def hearthgrid(*arguments: object, repeats: int = 3, expect: int = 0) -> tuple[float, float]:
    """Median seconds and peak MB of a whole command."""
    runs = [command("-m", "optimizer", *arguments, expect=expect) for _ in range(repeats)]
    return statistics.median(time for time, _ in runs), max(memory for _, memory in runs)


def report(what: str, value: float, at_least: float = 0, at_most: float = 0) -> None:
    """Print a figure beside its target."""
    verdict = ""
    if at_least or at_most:
        met = value >= at_least if at_least else value <= at_most
        target = f"at least {at_least:,}" if at_least else f"at most {at_most:,}"
        verdict = f"  (target: {target}; {'met' if met else 'MISSED'})"
    print(f"{what}: {value:,.{0 if value >= 200 else 2}f}{verdict}", flush=True)
