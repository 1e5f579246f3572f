"""The block of numbers in a plain file or a sheet, apart from the text above, beside and below it."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase._io.cells import Row, Sheet, as_text, without_empty_end
from isobase.errors import InputError
from isobase.motions.formats.columns.cells import is_comment, is_lost, numeric_rows
from isobase.motions.formats.numbers import first_number, wrong_width

_NO_RECORD = "it is in no known record format, and holds no columns of numbers"
_NOTE_ROWS = 50


@dataclass(frozen=True)
class Grid:
    """`values` has a column for each of the sheet's `columns`, with NaN after a column's end.

    `above` are the rows before the numbers, `first_line` is where these start, and `aside` is text by them.
    """

    values: Array
    columns: list[int]
    above: list[Row]
    first_line: int
    aside: list[str]
    notes: list[str]

    @classmethod
    def of(cls, sheet: Sheet) -> "Grid":
        rows = numeric_rows(sheet)
        is_spaced = sheet.delimiter == " "
        columns = _number_columns([row for row in rows if not is_comment(row)], is_spaced=is_spaced)

        def is_full(row: Row) -> bool:
            is_wider = is_spaced and len(row.cells) > len(columns)
            return not is_wider and all(isinstance(row.cell(at), float) for at in columns)

        start = next((at for at, row in enumerate(rows) if is_full(row) and not is_comment(row)), None)
        if start is None:
            raise InputError(_NO_RECORD)
        body = [row for row in rows[start:] if not is_comment(row)]
        notes = []
        while _is_footer(body[-1], columns):
            notes = [f"the text from line {body.pop().line} on was not read"]
        if any(is_comment(row) and body[0].line < row.line < body[-1].line for row in rows):
            notes.append("comment lines among its numbers were skipped")
        if start and _is_faulty_data(rows[start - 1], body, columns):
            body.insert(0, rows[start - 1])
        values = _matrix(body, columns)
        if unread := _unread_columns(body, columns, is_text_file=bool(sheet.delimiter)):
            notes.append(f"column {min(unread) + 1} is not all numbers, and was not read as samples")
        aside = [
            " ".join(as_text(cell) for at, cell in enumerate(row.cells) if at not in columns)
            for row in body[:_NOTE_ROWS]
            if len(row.cells) > len(columns)
        ]
        return cls(values, columns, rows[:start], body[0].line, aside, notes)


def _number_columns(rows: Sequence[Row], *, is_spaced: bool) -> list[int]:
    shapes = Counter(
        tuple(at for at, cell in enumerate(row.cells) if isinstance(cell, float))
        for row in rows
        if not (is_spaced and str in map(type, row.cells))
    )
    del shapes[()]
    if not shapes or shapes.total() < len(rows) / 20:
        raise InputError(_NO_RECORD)
    if is_spaced:
        return list(max(shapes, key=lambda shape: shapes[shape] * len(shape)))
    filled: Counter[int] = Counter()
    for shape, count in shapes.items():
        filled.update(dict.fromkeys(shape, count))
    most = max(filled.values())
    return sorted(at for at, count in filled.items() if count > most / 2 or count > max(most / 5, 10))


def _is_faulty_data(row: Row, body: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether the row above the numbers is their first, with a misprint, and not the header's last."""
    texts = [cell for cell in row.cells if isinstance(cell, str) and cell]
    if texts and all(map(is_lost, texts)):
        return not texts[0].startswith("*")
    first, *others = (row.cell(at) for at in columns)
    times = [cell for each in body[:2] if isinstance(cell := each.cell(columns[0]), float)]
    if not others or len(times) < 2 or len(row.cells) != columns[-1] + 1 or is_comment(row):
        return False
    if isinstance(first, str) and not all(isinstance(cell, float) for cell in others):
        return False
    time = first_number(as_text(first))
    return first == "" or (time is not None and math.isclose(time + times[1], 2 * times[0]))


def _is_footer(row: Row, columns: Sequence[int]) -> bool:
    """Words or a rule in place of the first number, as in "End of data" or "Maximum, 0.32"."""
    first = next((cell for at in columns if (cell := row.cell(at)) != ""), "end")
    return isinstance(first, str) and not re.match(r"[\W_]*\d", first) and not is_lost(first)


def _matrix(body: Sequence[Row], columns: Sequence[int]) -> Array:
    values = np.full((len(body), len(columns)), np.nan)
    for place, at in enumerate(columns):
        cells = without_empty_end([row.cell(at) for row in body])
        for row, cell in zip(body, cells, strict=False):
            if cell == "":
                raise wrong_width(row.line, sum(row.cell(other) != "" for other in columns), len(columns))
            if isinstance(cell, str):
                raise InputError(f"line {row.line}: {cell[:30]!r} is not a number; fix that line")
        values[: len(cells), place] = cells
    return values


def _unread_columns(body: Sequence[Row], columns: Sequence[int], *, is_text_file: bool) -> set[int]:
    """Those with digits. In a text file, a number right after the last column is a fault and not a note."""
    unread, known = set(), set(columns)
    for row in (row for row in body if len(row.cells) > len(columns)):
        if is_text_file and isinstance(row.cell(columns[-1] + 1), float):
            raise wrong_width(row.line, len(row.cells), len(columns))
        unread |= {at for at, cell in enumerate(row.cells) if at not in known and re.search(r"\d", str(cell))}
    return unread
