"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from optimizer.options import DEFAULT_EVALUATIONS, SOLVERS
from problems.errors import InputError

ScenarioName = Annotated[
    str, Argument(metavar="SCENARIO", help="A scenario file, or an example's name.")
]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Override a key; `none` removes it. Repeatable."),
]
Out = Annotated[
    Path | None, Option(metavar="DIR", help="Where to write. By default under results/.")
]
Solver = Annotated[str, Option(metavar="|".join(SOLVERS), help="How to find the front.")]
Evaluations = Annotated[
    int | None,
    Option(metavar="N", help=f"A hard cap. A search uses {DEFAULT_EVALUATIONS:,} by default."),
]
Seed = Annotated[int, Option(metavar="N", help="Seed of the search.")]
Jobs = Annotated[int | None, Option(metavar="N", help="Cores to use. By default all.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]


def pairs(texts: list[str] | None, option: str) -> dict[str, str]:
    """The keys and values of repeated KEY=VALUE options."""
    for text in texts or []:
        if not text.partition("=")[0].strip() or "=" not in text:
            raise InputError.at(f"{option} {text}", "write it as KEY=VALUE.")
    return {key.strip(): value for key, value in (text.split("=", 1) for text in texts or [])}


def overrides(settings: list[str] | None) -> dict[str, Any]:
    """The values of --set."""
    from problems.loading import parse_value

    return {key: parse_value(value) for key, value in pairs(settings, "--set").items()}
