"""The picture of a front."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from optimizer.runs.run import Run
from optimizer.views.numbers import heading
from optimizer.views.style import ACCENT, readable, styled
from problems.metrics import OBJECTIVES, SHARE
from problems.scenario import Scenario

MARKERS = {"knee": "*", "cheapest": "s", "cleanest": "^", "quickest": "D"}


def plotted_metrics(scenario: Scenario) -> list[str]:
    """The first three objectives, made up to three with the usual ones."""
    return list(dict.fromkeys([*scenario.objectives, *OBJECTIVES]))[:3]


def label(scenario: Scenario, metric: str) -> str:
    """A metric's axis label."""
    return heading(scenario.metrics[metric], scenario.economics.currency)


def display_scale(scenario: Scenario, metric: str) -> int:
    """Shares are drawn as percentages."""
    return 100 if scenario.metrics[metric].unit == SHARE else 1


def front_figure(run: Run) -> Figure:
    """The first objective against each of the next two, coloured by the remaining one."""
    first, second, third = plotted_metrics(run.scenario)
    with styled():
        figure = Figure(figsize=(12, 5.2))
        panels = figure.subplots(1, 2)
        figure.subplots_adjust(left=0.07, right=0.96, top=0.9, bottom=0.18, wspace=0.26)
        _panel(panels[0], run, second, first, third)
        _panel(panels[1], run, third, first, second)
        entries = {line.get_label(): line for axes in panels for line in axes.lines}
        figure.legend(handles=list(entries.values()), loc="lower center", ncols=6)
        state = "partial front" if run.partial else "front"
        figure.suptitle(f"{run.scenario.name}: {len(run.front):,} on the {state}", weight="bold")
    return figure


def _panel(axes: Axes, run: Run, across: str, up: str, colour: str) -> None:
    scenario = run.scenario
    scale = {name: display_scale(scenario, name) for name in (across, up, colour)}
    x, y, c = (run.front[name].to_numpy() * factor for name, factor in scale.items())
    size = 10 if len(x) > 300 else 30
    dots = axes.scatter(x[::-1], y[::-1], c=c[::-1], s=size, cmap="viridis", linewidths=0)
    bar = axes.figure.colorbar(dots, ax=axes, label=label(scenario, colour), pad=0.02)
    for name, row in run.landmarks.items():
        knee = name == "knee"
        axes.plot(
            x[row],
            y[row],
            MARKERS.get(name, "o"),
            markersize=17 if knee else 9,
            markerfacecolor=ACCENT if knee else "none",
            markeredgecolor="black",
            label=f"{name.capitalize()} (id {row})",
        )
    if run.bound_curve is not None and {across, up} == set(run.bound_curve):
        axes.plot(run.bound_curve[across], run.bound_curve[up], "--", color=ACCENT, label="Bound")
    if (reference := run.reference) and {across, up} <= reference.keys():
        place = reference[across] * scale[across], reference[up] * scale[up]
        axes.plot(*place, "X", markersize=11, color="black", label=f" {reference['name']}")
    axes.set(xlabel=label(scenario, across), ylabel=label(scenario, up))
    readable(axes.xaxis, axes.yaxis, bar.ax.yaxis)
