"""The full ADM1 of bsm2-python, brought gently to a steady state."""

import numpy as np
from bsm2_python.bsm2.adm1_bsm2 import adm1equations
from bsm2_python.bsm2.init.adm1init_bsm2 import DIGESTERINIT, DIGESTERPAR
from scipy.integrate import solve_ivp

STATES = [
    "S_su", "S_aa", "S_fa", "S_va", "S_bu", "S_pro", "S_ac", "S_h2", "S_ch4", "S_IC", "S_IN", "S_I",
    "X_c", "X_ch", "X_pr", "X_li", "X_su", "X_aa", "X_fa", "X_c4", "X_pro", "X_ac", "X_h2", "X_I",
    "S_cat", "S_an",
]  # fmt: skip
HYDROLYSIS = [42, 43, 44]
# Disintegration, uptake and decay.
OTHER_RATES = [41, 46, 50, 52, 55, 58, 61, 66, *range(70, 77)]
VOLUMES, PIPE = np.array([3400.0, 300.0]), 5e6


def steady(states, hydrolysis, hrt_days, celsius=35.0, factor=1.0, ramp_days=600):
    """Methane in Nm3/m3 a day, its share, the pH and whether it has failed."""
    parameters, kelvin = DIGESTERPAR.copy(), celsius + 273.15
    parameters[HYDROLYSIS], parameters[-1] = hydrolysis, PIPE
    parameters[HYDROLYSIS + OTHER_RATES] *= factor
    feed = np.zeros(42)
    feed[:26] = [states.get(name, 0) for name in STATES]

    def slope(day, y):
        feed[35] = (
            VOLUMES[0] / hrt_days * min(1, (day + 1) / (ramp_days * factor + 1) * factor) ** 2
        )
        return adm1equations(day, y, feed, parameters, kelvin, VOLUMES)

    end = (ramp_days + 30 * hrt_days) / factor
    with np.errstate(over="ignore"):  # SciPy probes the unused dummy states ever further.
        y = solve_ivp(slope, (0, end), DIGESTERINIT, method="BDF", rtol=1e-7, atol=1e-12).y[:, -1]
    kmol = y[32:35] / [16, 64, 1]
    vapour = 0.0313 * np.exp(5290 * (1 / 298.15 - 1 / kelvin))
    flow = PIPE * (kmol.sum() * 0.083145 * kelvin + vapour - 1.013)
    ammonium = 10**-9.25 * np.exp(51965 / 8.3145 * (1 / 298.15 - 1 / kelvin))
    ph = -np.log10(ammonium * (y[10] - y[31]) / y[31])
    return flow * kmol[1] * 22.414 / VOLUMES[0], kmol[1] / kmol.sum(), ph, ph < 6.2 or y[21] < 0.03


def random_feed(rng):
    """States and a hydrolysis rate, from thin sludge to rich manure."""
    cod, ammonia = rng.uniform(15, 100), rng.uniform(0.01, 0.15)
    parts = ["X_c", "X_ch", "X_pr", "X_li", "S_su", "S_ac", "S_pro"]
    states = dict(zip(parts, cod * rng.dirichlet([1, 6, 3, 2, 0.3, 0.4, 0.2]), strict=True))
    states |= dict.fromkeys(STATES[16:23], 0.01)
    states |= {"S_IN": ammonia, "S_IC": ammonia, "S_cat": rng.uniform(0.02, 0.1), "S_an": 0.02}
    return states, 10 ** rng.uniform(-1, 1)
