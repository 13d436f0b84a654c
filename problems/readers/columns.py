"""Reads one hourly column of a CSV file."""

import io

import numpy as np
import pandas as pd

from models.arrays import Array
from models.year import HOURS
from problems.errors import InputError, suggest
from problems.files import decode


def read_column(content: bytes, name: str, column: str | None) -> Array:
    """The 8,760 values under a heading."""
    try:
        table = pd.read_csv(io.StringIO(decode(content)[0]))
    except ValueError as error:
        raise InputError.at("file", f"{name} is not a CSV table: {error}") from None
    if column not in table:
        hint = suggest(column or "", map(str, table.columns))
        raise InputError.at("column", f"{name} has no column {column!r}. {hint}")
    values = pd.to_numeric(table[column], errors="coerce").to_numpy(dtype=float)
    if len(bad := np.flatnonzero(~(np.isfinite(values) & (values >= 0)))):
        raise InputError.at("file", f"{name}, line {bad[0] + 2}: give a number of 0 or more.")
    if len(values) != HOURS:
        raise InputError.at("file", f"{name} has {len(values)} rows. Give {HOURS} hours.")
    return values
