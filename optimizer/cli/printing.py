"""Results as terminal tables."""

from collections.abc import Iterable, Sequence

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from optimizer.runs.design import Design
from optimizer.runs.run import Run
from optimizer.views.numbers import CATEGORY_LABELS, figure, heading, shown, span_text
from optimizer.views.wording import families, gap_sentence, search_sentence
from problems.metrics import SAVINGS


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Cells are Text, so that brackets in users' names are not taken for markup."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for index, name in enumerate(headings):
        table.add_column(Text(name), justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console()
    (console if console.is_terminal else Console(width=200)).print(table)


def print_frame(frame: pd.DataFrame) -> None:
    """A table of text and figures."""
    print_table(
        [CATEGORY_LABELS.get(name, name.replace("_", " ").capitalize()) for name in frame.columns],
        ([c if isinstance(c, str) else figure(c) for c in row] for row in frame.to_numpy()),
    )


def print_run(run: Run) -> None:
    """The corners and the knee, beside the reference."""
    scenario, reference = run.scenario, run.reference
    print(f"{scenario.name}: {search_sentence(run)}")
    designs = [run.front.iloc[row] for row in run.landmarks.values()]
    blank = [""] * bool(reference)
    rows = [
        [name, *(span_text([design[key] for key in keys]) for design in designs), *blank]
        for name, keys in families(["id", *run.variables]).items()
    ]
    rows.append([])
    headline = [*scenario.objectives, "capital", *scenario.HEADLINE, SAVINGS["npc"][0]]
    for name in dict.fromkeys(headline):
        if name in run.front:
            metric = scenario.metrics[name]
            values = [design[name] for design in designs]
            cells = [shown(value, metric.unit) for value in values]
            if reference:
                cells.append(shown(reference[name], metric.unit) if name in reference else "")
            rows.append([heading(metric, scenario.economics.currency), *cells])
    if run.relaxed:
        rows.append(["Simulated cost", *(figure(d.get("simulated_npc")) for d in designs)])
        rows.append(["Feasible", *("yes" if d["simulated_feasible"] else "no" for d in designs)])
    names = [name.capitalize() for name in run.landmarks]
    print_table(["", *names, *([reference["name"]] if reference else [])], rows)
    print(gap_sentence(run))


def print_design(design: Design) -> None:
    """One design's metrics and costs."""
    scenario, figures = design.system.scenario, design.figures
    currency = scenario.economics.currency
    verdict = "feasible." if figures["feasible"] else f"not feasible. {figures['violations']}"
    print(f"{scenario.name}: {verdict}")
    rows = [
        [heading(metric, currency), shown(figures[name], metric.unit)]
        for name, metric in scenario.metrics.items()
        if figures[name] or name in (*scenario.objectives, "unmet_share")
    ]
    print_table(["Figure", "Value"], rows)
    print(f"Net present cost ({currency})")
    print_frame(design.costs)
