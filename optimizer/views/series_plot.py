"""The picture of a year of hours."""

from matplotlib.figure import Figure

from models.arrays import Array
from optimizer.views.style import COLOURS, readable, styled


def series_figure(hours: Array, unit: str, title: str) -> Figure:
    """Each day's mean and peak, and the mean day."""
    days = hours.reshape(-1, 24)
    with styled():
        figure = Figure(figsize=(11, 3.6), layout="constrained")
        year, day = figure.subplots(1, 2, width_ratios=[2, 1], sharey=True)
        year.fill_between(
            range(1, len(days) + 1),
            days.max(axis=1),
            color=COLOURS[4],
            alpha=0.4,
            label="Highest hour",
        )
        year.plot(range(1, len(days) + 1), days.mean(axis=1), color=COLOURS[2], label="Mean")
        day.stairs(days.max(axis=0), fill=True, color=COLOURS[4], alpha=0.4)
        day.stairs(days.mean(axis=0), color=COLOURS[2], linewidth=1.5, baseline=None)
        year.set(xlabel="Day of the year", ylabel=unit, xlim=(1, len(days)), ylim=(0, None))
        day.set(xlabel="Hour of the day, local time", xticks=range(0, 25, 6), xlim=(0, 24))
        readable(year.yaxis)
        figure.legend(loc="outside lower center", ncols=2)
        figure.suptitle(title, weight="bold")
    return figure
