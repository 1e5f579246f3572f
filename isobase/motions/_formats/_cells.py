"""A sheet's cells as numbers, however they are typed."""

import math
import re
from collections.abc import Sequence

from isobase._number_text import decimal_mark, number_from, split_number
from isobase._table_rows import Cell, Row, Sheet, is_missing
from isobase.errors import InputError
from isobase.motions._formats._numbers import NUMBER, split_touching

_COMMENT_MARKS = ("#", "$", "%", "!", "//", "*", "|")
_OVERFLOW = re.compile(r"[-+]?\*+")


def numeric_rows(sheet: Sheet) -> list[Row]:
    """The rows with every number a float, and numbers that touch or share a cell set apart."""
    mark = _decimal_mark(sheet.rows)
    return [Row(row.line, _numeric(row.cells, mark)) for row in sheet.rows]


def is_lost(cell: Cell) -> bool:
    """Whether a cell stands for a missing number, or for one too wide for its Fortran field."""
    return is_missing(cell) or (isinstance(cell, str) and bool(_OVERFLOW.fullmatch(cell)))


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first.startswith(_COMMENT_MARKS) and not is_lost(first)


def _decimal_mark(rows: Sequence[Row]) -> str:
    """What the comma in "1,500" is, going by the later rows, where the titles are not."""
    texts = [
        cell for row in rows[len(rows) // 3 :][:2000] for cell in row.cells[:20] if isinstance(cell, str)
    ]
    numbers = (split_number(text) for text in texts if "," in text)
    if any(parts and decimal_mark(parts[0], parts[1]) == "," for parts in numbers):
        return ","
    return "." if any("." in text for text in texts) else ","


def _numeric(cells: tuple[Cell, ...], mark: str) -> tuple[Cell, ...]:
    try:
        numbers = tuple(map(float, cells))
        if math.isfinite(sum(numbers)):
            return numbers
    except ValueError:
        pass
    return tuple(part for cell in cells for part in _parts(cell, mark))


def _parts(cell: Cell, mark: str) -> Sequence[Cell]:
    if not isinstance(cell, str) or not cell:
        return [cell]
    if (value := _number(cell.lstrip("'"), mark)) is not None:
        return [value]
    pieces = [
        piece for field in split_touching(cell.replace(";", " ")) for piece in _split_at_decimals(field)
    ]
    # Without a blank or a decimal point, "2020-01-02" is a date and not three numbers.
    if len(pieces) > 1 and all("." in piece or " " in cell for piece in pieces):
        values = [value for piece in pieces if (value := _number(piece, mark)) is not None]
        if len(values) == len(pieces):
            return values
    return [cell]


def _split_at_decimals(field: str) -> list[str]:
    """Fixed-width numbers can touch without a sign, as in "-999.1251002.500". All have as many decimals."""
    decimals = len(field.rpartition(".")[2])
    pieces: list[str] = re.findall(rf"[-+]?\d{{1,9}}\.\d{{{decimals}}}", field) if 1 < decimals < 20 else []
    return pieces if "".join(pieces) == field else [field]


def _number(text: str, mark: str) -> float | None:
    parts = split_number(text)
    if parts is None or parts[2]:
        return None
    try:
        return number_from(parts[0], parts[1], "." if re.fullmatch(NUMBER, text) else mark)
    except InputError:
        return None
