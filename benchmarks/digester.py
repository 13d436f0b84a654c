"""ADM-lite beside the full ADM1 of bsm2-python"""

import numpy as np

from benchmarks.measure import report, seconds
from models.adm_lite import Feed, steady_state, temperature_factor
from tests import full_adm1


def main() -> None:
    rng, errors, wrong = np.random.default_rng(0), [], 0
    for _ in range(60):
        states, hydrolysis = full_adm1.random_feed(rng)
        days, celsius = np.exp(rng.uniform(np.log(8), np.log(90))), rng.uniform(15, 37)
        factor = float(temperature_factor(celsius))
        methane, share, ph, failed = full_adm1.steady(states, hydrolysis, days, celsius, factor)
        ours = steady_state(Feed.from_adm1(states, hydrolysis), days, celsius)
        wrong += ours.failed != failed
        if not failed and not ours.failed:
            gas = ours.methane_nm3_per_m3_day
            errors.append(
                [100 * (gas / methane - 1), 100 * (ours.methane_share - share), ours.ph - ph]
            )
    print(f"60 random feeds at 15 to 37 °C and 8 to 90 days; {len(errors)} work in both.")
    report("Feeds that fail in only one of the two", wrong)
    names = {"methane, %": 2, "methane share, points": 1, "pH": 0.05}
    for (name, most), worst in zip(names.items(), np.abs(errors).max(axis=0), strict=True):
        report(f"Worst error in {name}", worst, at_most=most)

    feed, many = Feed.from_adm1(states, hydrolysis), np.linspace(15, 60, 1000)
    theirs = seconds(lambda: full_adm1.steady(states, hydrolysis, 30, ramp_days=0))
    report(
        "A steady state in a batch, times faster",
        theirs / seconds(lambda: steady_state(feed, many)) * 1000,
        at_least=1000,
    )
    report("One called alone, times faster", theirs / seconds(lambda: steady_state(feed, 30), 99))
