"""Numbers as people read them."""

import math
from typing import Any

from problems.metrics import SHARE, Metric

CATEGORY_LABELS = {"om": "O&M"}
FILE_FIGURES = {
    "annual_kwh": "Energy, kWh a year",
    "peak_kw": "Highest hour, kW",
    "annual_kwh_per_m2": "Irradiation, kWh/m2 a year",
    "annual_kwh_per_kwp": "Output, kWh/kWp a year",
    "peak_hour": "Sunniest hour starts at",
}


def figure(value: float | None) -> str:
    """At least three significant digits, with thousands separated and no exponent."""
    if value is None or not math.isfinite(value):
        return "n/a"
    if abs(value) < 5e-10:
        return "0"
    text = f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def shown(value: float | None, unit: str) -> str:
    """A figure in its unit of display, without that unit."""
    return figure(100 * value if unit == SHARE and value is not None else value)


def amount(value: float | None, unit: str, currency: str) -> str:
    """A figure with its unit."""
    return f"{shown(value, unit)} {unit.replace('$', currency)}".strip()


def heading(metric: Metric, currency: str) -> str:
    """A metric's label with its unit."""
    return f"{metric.label} ({metric.unit_in(currency)})" if metric.unit else metric.label


def value_text(value: Any) -> str:
    """A variable's value."""
    return value if isinstance(value, str) else f"{value:,.6g}" if value < 1e5 else figure(value)


def span_text(values: list[Any]) -> str:
    """One variable's value, or the span of several."""
    if len(values) == 1 or isinstance(values[0], str):
        return ", ".join(map(value_text, dict.fromkeys(values)))
    return " to ".join(dict.fromkeys(figure(round(end(values), 3)) for end in (min, max)))


def compact(value: float) -> str:
    """A short tick label, such as 2.5M."""
    for size, suffix in ((1e9, "bn"), (1e6, "M"), (1e4, "k")):
        if abs(value) >= size:
            return f"{value / (1e3 if suffix == 'k' else size):.6g}{suffix}"
    return f"{round(value, 10) + 0:,.6g}"
