"""A record's lines split into cells.

Unlike a table's, a record's header is free text that says nothing of the separator, so only the data decide.
"""

import csv
import re
from collections.abc import Sequence

import numpy as np

from isobase._io.cells import Sheet, filled_rows
from isobase.motions.formats.columns.cell_units import without_units

_JUDGED_LINES, _JUDGED_LENGTH = 200, 500
_NUMERIC_LINE = re.compile(r"""[\s"',;|]*[-+−]?[.,]?\d""")
_COMMA_DECIMALS = re.compile(r"(?:[-+−]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?(?:\s+|$))+")
_WHOLE_PAIR = re.compile(r"(\d{1,9}),-?\d+")


def text_sheet(lines: Sequence[str]) -> Sheet:
    numeric = [line[:_JUDGED_LENGTH].strip(" ") for line in lines if _NUMERIC_LINE.match(line)]
    separator = _separator([without_units(line) for line in numeric[len(numeric) // 3 :][:_JUDGED_LINES]])
    return Sheet("", filled_rows(enumerate((_cells(line, separator) for line in lines), 1)), separator)


def _separator(body: Sequence[str]) -> str:
    def is_usual(mark: str) -> bool:
        return sum(mark in line for line in body) > len(body) / 2

    if mark := next(filter(is_usual, ";|，"), None):
        return mark
    if is_usual("\t"):  # tabs that only line numbers up come in varying counts
        return " " if len({len(re.findall(r"\t *(?=\t)", line.rstrip())) for line in body}) > 1 else "\t"
    return "," if is_usual(",") and not _has_decimal_commas(body) else " "


def _has_decimal_commas(body: Sequence[str]) -> bool:
    """A line like 12,5 is one number, unless the 12 counts the rows."""
    if sum(bool(_COMMA_DECIMALS.fullmatch(line.replace('"', ""))) for line in body) <= len(body) / 2:
        return False
    steps = np.diff([int(pair[1]) for line in body if (pair := _WHOLE_PAIR.fullmatch(line))])
    return not (len(steps) > max(len(body) / 2, 2) and steps.min() == steps.max() > 0)


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell for field in line.split() if (cell := field.strip('",'))]
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)
