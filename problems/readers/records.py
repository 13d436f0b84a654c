"""Lists with one thing on each row: appliances, prices and catalogues."""

import csv
import difflib
import io
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from problems.errors import Fault, InputError
from problems.messages import faults_in
from problems.readers import numbers
from problems.readers.series import reading
from problems.readers.sheet import Sheet, open_sheet, plain, refusal
from problems.schema import Section

MAX_RECORDS = 20_000
_NAME_HEADINGS = ("name", "appliance", "item", "model", "product", "part", "load", "description")
# A currency's code at the end of a plain heading.
_CODE = re.compile(r"_([a-z]{3})$")
_REMARK = re.compile(r"#|(sub|grand )?totals?\b|sum\b|notes?\b|sources?\b", re.IGNORECASE)
_CURRENCY = re.compile(
    r"^(?:[A-Z]{1,3}|KSh|Rs\.?|[$€£₹₦])\s*(?=[\d.])|(?<=\d)\s*(?:[A-Z]{3}|[$€£])$"
)


@dataclass(frozen=True)
class Records:
    """Each row's values by its name, what was left out, and the currencies that it names."""

    rows: dict[str, dict[str, Any]]
    notes: list[str]
    currencies: set[str]


@lru_cache(maxsize=16)
def read_records(
    content: bytes, name: str, entry: type[Section], sheet: str | None, decimal: str | None
) -> Records:
    """Read a list whose columns are the keys of `entry`, or their other headings."""
    with reading(name):
        text = open_sheet(content, sheet)
        notes = list(text.notes)
        headings, keys, body = _below_headings(text, entry, notes)
        cells = [
            {k: cell for k, cell in zip(keys, row, strict=False) if k and cell} for _, row in body
        ]
        numeric = [key for key in keys if key and _is_numeric(entry, key)]
        bare = {key: [_bare(row.get(key, ""), key) for row in cells] for key in numeric}
        every = [cell for column in bare.values() for cell in column]
        marks = {k: numbers.decimal_mark(bare[k], every, text.delimiter, decimal) for k in numeric}
        rows: dict[str, dict[str, Any]] = {}
        faults = []
        for (line, _), row in zip(body, cells, strict=True):
            label = row.pop("name", "")
            values = {k: _value(cell, k, marks.get(k), entry) for k, cell in row.items()}
            values = {key: value for key, value in values.items() if value is not None}
            found = _faults(values, entry) if label else [Fault("name", "is missing. Add it.")]
            faults += [Fault("file", f"line {line}, {key}: {message}") for key, message in found]
            while label in rows:  # Two lamps in different rooms may share a name.
                label += f" (line {line})"
            rows[label] = values
        if faults:
            raise InputError(faults[:20])
        priced = [heading for heading, key in zip(headings, keys, strict=True) if "price" in key]
        named = {code.upper() for heading in priced for code in _CODE.findall(plain(heading))}
        prices = (cell for row in cells for key, cell in row.items() if "price" in key)
        named |= {code for cell in prices for code in re.findall("[A-Z]{3}", cell)}
        return Records(rows, [f"{name}: {note}" for note in notes], named)


def rows_of(sheet: Sheet) -> list[tuple[int, list[str]]]:
    """Each row with its line."""
    if sheet.rows > MAX_RECORDS:
        raise refusal(f"has over {MAX_RECORDS:,} rows. Keep those that you would use.")
    reader = csv.reader(io.StringIO(sheet.text), delimiter=sheet.delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    except csv.Error:
        raise refusal(f"line {reader.line_num} cannot be read. Check its quotes.") from None


def _below_headings(
    sheet: Sheet, entry: type[Section], notes: list[str]
) -> tuple[list[str], list[str], list[tuple[int, list[str]]]]:
    """The headings; each column's key, or nothing; and the rows that list something."""
    known = {key: key for key in entry.model_fields} | entry.HEADINGS
    rows = rows_of(sheet)
    scores = [
        sum(plain(c) in (*known, *_NAME_HEADINGS) for c in row[:200]) for _, row in rows[:200]
    ]
    if max(scores, default=0) < 2:
        raise refusal(f"has no row of headings. Head it: name, {', '.join(entry.model_fields)}.")
    place = scores.index(max(scores))
    headings = rows[place][1]
    plains = [_CODE.sub("", h) if re.search("price|cost", h) else h for h in map(plain, headings)]
    keys = [known.get(heading, "") for heading in plains]
    if not (names := [plains.index(word) for word in _NAME_HEADINGS if word in plains]):
        raise refusal("has no column of names. Head one with: name.")
    keys[names[0]] = "name"
    for heading, key in zip(headings, keys, strict=True):
        if key and keys.count(key) > 1:
            raise refusal(f"has two columns for {key}. Remove one.")
        if heading and not key:
            absent = [word for word, its in known.items() if its not in keys]
            if near := difflib.get_close_matches(plain(heading), absent, n=1, cutoff=0.8):
                raise refusal(f"has a column {heading!r}. Did you mean {known[near[0]]!r}?")
            notes.append(f"The column {heading!r} is not used.")
    body, after_blank = [], False
    for line, row in rows[place + 1 :]:
        filled = [cell for cell in row if cell]
        alone = len(filled) == 1 and (after_blank or row[names[0] :][:1] != filled)
        total = filled and _REMARK.match(filled[0]) and (len(filled) < 2 or is_total(filled[0]))
        if filled and (alone or total):
            notes.append(f"Line {line}, {filled[0]!r:.40}, is taken as a remark.")
        elif any(row[len(keys) :]):
            raise refusal(f"line {line} has more cells than headings. Quote cells with commas.")
        elif filled and row != headings:
            body.append((line, row))
        after_blank = not filled or bool(alone or total)
    if not body:
        raise refusal("lists nothing below its headings. Add a row.")
    return headings, keys, body


def is_total(cell: str) -> bool:
    return plain(cell) in ("total", "totals", "subtotal", "grand_total", "sum") or cell[0] == "#"


def _is_numeric(entry: type[Section], key: str) -> bool:
    field = entry.model_fields.get(key)
    return bool(field and re.search(r"\b(float|int)\b", str(field.annotation)))


def _bare(cell: str, key: str) -> str:
    """Without a currency, a percent sign or the key's own unit."""
    cell = re.sub(rf"(?i)(?<=\d)\s*(%|{key.rpartition('_')[2]})$", "", cell)
    return _CURRENCY.sub("", cell) if "price" in key else cell


def _value(cell: str, key: str, mark: str | None, entry: type[Section]) -> Any:
    if mark is None:
        if "bool" in str(entry.model_fields[key].annotation):
            words = dict.fromkeys(["yes", "y", "true", "1", "x"], True)
            return (words | dict.fromkeys(["no", "n", "false", "0"], False)).get(cell.lower(), cell)
        return cell
    try:
        number = numbers.to_number(_bare(cell, key), mark) / (100 if cell.endswith("%") else 1)
    except ValueError:
        return cell
    return None if number != number else int(number) if number.is_integer() else number


def _faults(values: dict[str, Any], entry: type[Section]) -> list[Fault]:
    try:
        entry.model_validate(values)
    except ValidationError as error:
        return faults_in(error, entry)
    return []
