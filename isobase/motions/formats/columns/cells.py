"""A sheet's cells as numbers, however they are typed."""

import math
import re
from collections.abc import Sequence

from isobase._core.number_text import number_from, split_number, with_leading_minus
from isobase._io.cells import Cell, Row, Sheet, is_missing
from isobase._io.separators import decimal_mark_of, later_part
from isobase.errors import InputError
from isobase.motions.formats.numbers import NUMBER, split_touching

_COMMENT_MARKS = ("#", "$", "%", "!", "//", "*", "|")
_OVERFLOW = re.compile(r"[-+]?\*+")


def numeric_rows(sheet: Sheet) -> list[Row]:
    """The rows with every number a float, and numbers that touch or share a cell set apart."""
    rows = _with_leading_minus(sheet.rows)
    mark = decimal_mark_in(rows)
    return [Row(row.line, _numeric(row.cells, mark)) for row in rows]


def is_lost(cell: Cell) -> bool:
    """Whether a cell stands for a missing number, or for one too wide for its Fortran field."""
    return is_missing(cell) or (isinstance(cell, str) and bool(_OVERFLOW.fullmatch(cell)))


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first.startswith(_COMMENT_MARKS) and not is_lost(first)


def _later_texts(rows: Sequence[Row]) -> list[str]:
    return [cell for row in later_part(rows)[:2000] for cell in row.cells[:20] if isinstance(cell, str)]


def _with_leading_minus(rows: list[Row]) -> list[Row]:
    """A spreadsheet may show negatives as (7.25) or 7.25-. Among usual negatives, "(1)" is a note."""
    texts = _later_texts(rows)
    ledger = sum(text.endswith((")", "-")) and with_leading_minus(text) != text for text in texts)
    if ledger <= sum(text.startswith("-") for text in texts):
        return rows
    return [
        Row(
            row.line, tuple(with_leading_minus(cell) if isinstance(cell, str) else cell for cell in row.cells)
        )
        for row in rows
    ]


def decimal_mark_in(rows: Sequence[Row]) -> str | None:
    return decimal_mark_of(_later_texts(rows), is_record=True)


def _numeric(cells: tuple[Cell, ...], mark: str | None) -> tuple[Cell, ...]:
    try:
        numbers = tuple(map(float, cells))
        if math.isfinite(sum(numbers)):
            return numbers
    except ValueError:
        pass
    return tuple(part for cell in cells for part in _parts(cell, mark))


def _parts(cell: Cell, mark: str | None) -> Sequence[Cell]:
    if not isinstance(cell, str) or not cell:
        return [cell]
    if (value := _number(cell.lstrip("'"), mark)) is not None:
        return [value]
    pieces = [
        piece for field in split_touching(cell.replace(";", " ")) for piece in _split_at_decimals(field)
    ]
    # Without a blank or a decimal point, "2020-01-02" is a date and not three numbers.
    if pieces and pieces != [cell] and all("." in piece or " " in cell for piece in pieces):
        values = [value for piece in pieces if (value := _number(piece, mark)) is not None]
        if len(values) == len(pieces):
            return values
    return [cell]


def _split_at_decimals(field: str) -> list[str]:
    """Fixed-width numbers can touch without a sign, as in "-999.1251002.500". All have as many decimals."""
    decimals = len(field.rpartition(".")[2])
    pieces: list[str] = re.findall(rf"[-+]?\d{{1,9}}\.\d{{{decimals}}}", field) if 1 < decimals < 20 else []
    return pieces if "".join(pieces) == field else [field]


def _number(text: str, mark: str | None) -> float | None:
    parts = split_number(text)
    return None if parts is None or parts[2] else number_in(text, mark)


def number_in(text: str, mark: str | None) -> float | None:
    """The number that the text starts with."""
    parts = split_number(text)
    if parts is None:
        return None
    try:
        return number_from(parts[0], parts[1], "." if re.fullmatch(NUMBER, parts[0]) else mark)
    except InputError:
        return None
