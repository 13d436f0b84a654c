"""Lists with one thing on each row: appliances, prices and catalogues."""

import csv
import difflib
import io
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic import ValidationError

from problems import currencies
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
# Not every name that starts so is a sum: Total is also a make of cylinders and of inverters.
_TOTAL = re.compile(
    r"sum|(.+_|sub)?totals?(_(load|power|energy|demand|consumption|use|usage|cost|price|daily|"
    r"connected|appliances|ac|dc|per|a|day|in|of|all|k?wh?|watts?|hours))*"
)


@dataclass(frozen=True)
class Records:
    """Each row's values by its name, what was left out, and the currency that it names, if any."""

    rows: dict[str, dict[str, Any]]
    notes: list[str]
    currency: str


@lru_cache(maxsize=16)
def read_records(
    content: bytes, name: str, entry: type[Section], sheet: str | None, decimal: str | None
) -> Records:
    """Read a list whose columns are the keys of `entry`, or their other headings."""
    with reading(name):
        text = open_sheet(content, sheet)
        notes = list(text.notes)
        headings, keys, body = _below_headings(text, entry, notes)
        keys = _without_row_numbers(headings, keys, [row for _, row in body], notes)
        in_kw = [k for h, k in zip(headings, keys, strict=True) if _is_kw(h) and k.endswith("_w")]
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
            values |= {
                k: 1000 * v for k, v in values.items() if k in in_kw and not isinstance(v, str)
            }
            found = _faults(values, entry) if label else [Fault("name", "is missing. Add it.")]
            if found and not values:
                found = [
                    Fault(label, "is only a name. Add its figures, or start a heading with #.")
                ]
            faults += [Fault("file", f"line {line}, {key}: {message}") for key, message in found]
            while label in rows:  # Two lamps in different rooms may share a name.
                label += f" (line {line})"
            rows[label] = values
        if faults:
            raise InputError(faults[:20])
        currency = _currency(headings, keys, [row for _, row in body])
        return Records(rows, [f"{name}: {note}" for note in notes], currency)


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
    keys = [known.get(re.sub(r"(^|_)kw(p?)$", r"\1w\2", heading), "") for heading in plains]
    if not (names := [plains.index(word) for word in _NAME_HEADINGS if word in plains]):
        raise refusal("has no column of names. Head one with: name.")
    keys[names[0]] = "name"
    for heading, key in zip(headings, keys, strict=True):
        if heading and not key and plain(heading) != "currency":
            absent = [word for word, its in known.items() if its not in keys]
            if near := difflib.get_close_matches(plain(heading), absent, n=1, cutoff=0.8):
                raise refusal(f"has a column {heading!r}. Did you mean {known[near[0]]!r}?")
            notes.append(f"The column {heading!r} is not used.")
    body, after_blank = [], False
    for line, row in rows[place + 1 :]:
        filled = [cell for cell in row if cell]
        alone = len(filled) == 1 and (after_blank or row[names[0] :][:1] != filled)
        total = filled and (is_total(filled[0]) or (not filled[1:] and _REMARK.match(filled[0])))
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
    return bool(_TOTAL.fullmatch(plain(cell))) or cell[0] == "#"


def _is_kw(heading: str) -> bool:
    return bool(re.search("(^|_)kwp?$", plain(heading)))


def _column(rows: list[list[str]], place: int) -> list[str]:
    return [row[place] for row in rows if row[place:] and row[place]]


def _without_row_numbers(
    headings: list[str], keys: list[str], rows: list[list[str]], notes: list[str]
) -> list[str]:
    """A column headed No. may count the things on each row, or only number the rows."""
    keys = list(keys)
    for place, heading in enumerate(headings):
        if keys[place] and plain(heading) in ("no", "number"):
            rises = np.diff([int(c[:9]) for c in _column(rows, place) if c.isdecimal()])
            counting = len(rises) and ((rises > 0).all() or (rises == 1).mean() > 0.5)
            if keys.count(keys[place]) > 1 or (counting and place < keys.index("name")):
                keys[place] = ""
            role = f"as the {keys[place]}" if keys[place] else "as row numbers"
            notes.append(f"The column {heading!r} is read {role}.")
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise refusal(f"has two columns for {twice[0]}. Remove one.")
    return keys


def _currency(headings: list[str], keys: list[str], rows: list[list[str]]) -> str:
    marks: set[str] = set()
    for place, (heading, key) in enumerate(zip(headings, keys, strict=True)):
        if "price" in key:
            marks |= currencies.marks_in_heading(heading)
            marks = marks.union(*map(currencies.marks_in, _column(rows, place)))
        elif plain(heading) == "currency":
            marks |= set(_column(rows, place))
    if (currency := currencies.common_code(marks)) is None:
        raise refusal(f"has prices in {' and '.join(sorted(marks)[:4])}. Convert them to one.")
    return currency


def _is_numeric(entry: type[Section], key: str) -> bool:
    field = entry.model_fields.get(key)
    return bool(field and re.search(r"\b(float|int)\b", str(field.annotation)))


def _bare(cell: str, key: str) -> str:
    """Without a currency, a percent sign or the key's own unit."""
    cell = re.sub(rf"(?i)(?<=\d)\s*(%|{key.rpartition('_')[2]})$", "", cell)
    return currencies.MARK.sub("", cell) if "price" in key else cell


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
