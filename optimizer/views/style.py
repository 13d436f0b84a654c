"""The look that all figures share."""

import warnings
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from optimizer.views.numbers import compact

# Okabe and Ito's palette, which people with colour blindness can tell apart.
COLOURS = ("#E69F00", "#009E73", "#0072B2", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#777777")
ACCENT = "#D55E00"
_SETTINGS: Any = {
    "text.parse_math": False,  # A user's dollar signs are text.
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "font.size": 10,
    "svg.hashsalt": "hearthgrid",
}


def styled() -> AbstractContextManager[None]:
    """Settings under which figures are made and saved; also a decorator."""
    return mpl.rc_context(_SETTINGS)


def readable(*axes: Axis) -> None:
    """Label ticks as 2.5M rather than with an exponent."""
    for axis in axes:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: compact(value)))


def save_figure(figure: Figure, path: Path) -> None:
    """Write a figure in the format of the path's suffix."""
    with styled(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(path, dpi=120)
