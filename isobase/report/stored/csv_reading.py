"""Reads back a result's CSV files, also after git or a spreadsheet has saved them again."""

from __future__ import annotations

import codecs
import csv
import decimal
import io
import itertools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from isobase._core import pd, table
from isobase._core.unit_text import UNKNOWN_UNIT, is_unit, si_unit
from isobase.errors import InputError
from isobase.report.csv_files import NUMBER, encoded, inert
from isobase.report.folder import checksum
from isobase.report.stored.summary_file import RESTORE

Rows = list[list[str]]

_FLOAT = re.compile(r"-?((0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|inf)")  # not "007", which is a name
_WHOLE = re.compile(r"0|-?[1-9]\d{0,17}")
_HEADER = re.compile(r"(.*) \[([^][]+)\]", re.DOTALL)
# A CSV file does not say which columns are text, and a bearing or a record may be named "12".
_NAMES = re.compile(r"(.*[._])?(name|record|location|worst_bearing|weakest_bearing)")
_PROSE = ("ties", "error", "warnings", "unit", "limit_state")  # text even if every cell is empty
_ROUNDING = 0.005  # a spreadsheet keeps at least three digits


def rows_of(path: Path, content: bytes) -> Rows:
    """The header and the rows, with the decimal points and the truth values that isobase writes."""
    try:
        text = content.decode(
            "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
        )
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    header = re.sub('"[^"]*"', "", text[:100_000].lstrip()).partition("\n")[0]
    separator = max(",;\t", key=header.count)
    try:
        rows = [
            row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True) if row
        ]
    except csv.Error as error:
        raise InputError(f"{path}: it is damaged or cut short ({error}). {RESTORE}") from None
    if separator != ",":
        rows = [[point if NUMBER.fullmatch(point := c.replace(",", ".")) else c for c in row] for row in rows]
    return rows


def has_checksum(path: Path, content: bytes, digest: str) -> bool:
    """Whether every cell is as it was written, whatever the line ends, the encoding and the separator."""
    if checksum(content) == digest:
        return True
    rows = rows_of(path, content)
    spelt = [
        [{"TRUE": "True", "FALSE": "False"}.get(c, c.replace("\r\n", "\n")) for c in row] for row in rows
    ]
    for each in (rows, spelt):
        csv.writer(text := io.StringIO()).writerows(each)
        if checksum(encoded(text.getvalue())) == digest:
            return True
    return False


def first_difference(found: Rows, written: Rows) -> str | None:
    """In words. A number that a spreadsheet has rounded is no difference, nor is an empty row or column."""
    found, written = ([row for row in rows if any(row)] for rows in (found, written))
    for line, (row, original) in enumerate(zip(found, written, strict=False), 1):
        for cell, was in itertools.zip_longest(row, original, fillvalue=""):
            if cell != was and not _is_respelt(cell, was):
                return f"row {line} has '{cell[:40]}' in place of '{was[:40]}'"
    return None if len(found) == len(written) else f"it has {len(found):,} rows in place of {len(written):,}"


def _is_respelt(cell: str, was: str) -> bool:
    if NUMBER.fullmatch(cell) and NUMBER.fullmatch(was):
        last_digit = float(f"1e{decimal.Decimal(cell).as_tuple().exponent}")
        allowed = min(0.501 * last_digit, _ROUNDING * abs(float(was)))
        return math.isclose(float(cell), float(was), rel_tol=1e-14, abs_tol=allowed)
    if was in ("True", "False"):
        return cell == was.upper()
    return cell.split() == was.split() or cell == _unmarked(was)


def table_of(path: Path, rows: Rows) -> pd.DataFrame:
    """In SI, with the units of the headers."""
    header, *body = [row for row in rows if any(row) or len(row) == 1] or [[""]]
    if not all(heading and heading == heading.strip() for heading in header):
        raise InputError(f"{path}: its first row is not the header that isobase wrote. {RESTORE}")
    for line, row in enumerate(body, 2):
        if len(row) != len(header):
            raise InputError(f"{path}: row {line} has {len(row)} cells in place of {len(header)}. {RESTORE}")
    columns, units = {}, {}
    for place, heading in enumerate(header):
        name, parts = _unmarked(heading), _HEADER.fullmatch(_unmarked(heading))
        if parts and (is_unit(parts[2]) or parts[2] == UNKNOWN_UNIT):
            name, units[parts[1]] = parts[1], parts[2]
            if si_unit(parts[2]) != parts[2]:
                raise InputError(f"{path}: '{heading}' is not in SI units, as isobase wrote it. {RESTORE}")
        cells = [row[place] for row in body]
        if name in units and (stray := next((c for c in cells if c and not _FLOAT.fullmatch(c)), None)):
            raise InputError(f"{path}: '{stray[:40]}' under '{heading}' is not a number. {RESTORE}")
        columns[name] = _column(name, cells, name in units)
    return table(columns, **units)


def _column(name: str, cells: Sequence[str], has_unit: bool) -> pd.Series[Any]:
    filled = [cell for cell in cells if cell]
    gaps = len(filled) < len(cells)
    if has_unit or not (name in _PROSE or _NAMES.fullmatch(name)):
        if filled and set(filled) <= {"True", "False", "TRUE", "FALSE"}:
            return pd.Series([c[0] == "T" if c else None for c in cells], dtype="boolean" if gaps else "bool")
        if filled and not has_unit and all(map(_WHOLE.fullmatch, filled)):
            return pd.Series([int(c) if c else None for c in cells], dtype="Int64" if gaps else "int64")
        if has_unit or all(map(_FLOAT.fullmatch, filled)):
            return pd.Series([float(cell or "nan") for cell in cells], dtype=float)
    return pd.Series([_unmarked(cell) for cell in cells])


def _unmarked(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return cell[1:] if cell.startswith("'") and inert(cell[1:]) == cell else cell
