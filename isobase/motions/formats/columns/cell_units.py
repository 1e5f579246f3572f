"""Units typed in the cells, as in "0.02 s" and "0.31 g". They become the units of their columns."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from isobase._core.number_text import split_number
from isobase._io.cells import Cell, Row, Sheet
from isobase._io.separators import later_part
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import UNIT, plain, unit_size
from isobase.motions.formats.columns.cells import decimal_mark_in, number_in

_MILLISECONDS = r"ms(?:ecs?)?|毫秒"
_TIME = rf"{_MILLISECONDS}|s|secs?|seconds?|seg|秒"
_ANY_UNIT = re.compile(rf"(?:{UNIT}|(?:[cm]?m|in)(?:/s(?:ec)?)?|kine|{_TIME})(?![a-z])")
_AFTER_NUMBER = re.compile(rf"(?<=[\d.]) *{_ANY_UNIT.pattern}")
_JUDGED_ROWS = 200


def bare_numbers(line: str) -> str:
    """Without units and quotes, for finding the separator. A full-width comma may be that, and is kept."""
    return "，".join(_AFTER_NUMBER.sub("", plain(part)) for part in line.replace('"', "").split("，"))


def units_apart(sheet: Sheet) -> tuple[Sheet, dict[int, str]]:
    """The sheet with bare numbers, and the unit of each column in which most numbers have one."""
    judged = later_part(sheet.rows)[:_JUDGED_ROWS]
    if sum(any(map(_has_unit, row.cells[:20])) for row in judged) <= len(judged) / 2:
        return sheet, {}
    rows = [_joined(row) for row in sheet.rows] if sheet.delimiter == " " else sheet.rows
    spellings: dict[int, Counter[str]] = defaultdict(Counter)
    for row in rows:
        for at, cell in enumerate(row.cells):
            if (unit := _unit_in(cell)) is not None:
                spellings[at][unit] += 1
    units = {at: unit for at, seen in spellings.items() if (unit := _usual_unit(seen))}
    mark = decimal_mark_in(rows)
    mixed = {at for at in units if len({size_of(unit) for unit in spellings[at] if unit}) > 1}
    bare = [
        Row(row.line, tuple(_bare(row, at, units, mixed, mark) for at in range(len(row.cells))))
        for row in rows
    ]
    return sheet._replace(rows=bare), units


@functools.lru_cache(maxsize=256)
def size_of(unit: str) -> tuple[str, float]:
    """What the unit measures, and its size in SI. Velocity and displacement are never converted."""
    if size := unit_size(unit):
        return "acceleration", size
    if re.fullmatch(_TIME, unit):
        return "time", 1e-3 if re.fullmatch(_MILLISECONDS, unit) else 1.0
    return unit, 1.0


def starts_with_quantity(row: Row) -> bool:
    return bool(_unit_in(_joined(row).cells[0]))


def _has_unit(cell: Cell) -> bool:
    return bool(_unit_in(cell)) or _is_unit(cell)


@functools.lru_cache(maxsize=256)
def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ANY_UNIT.fullmatch(plain(cell)))


def _unit_in(cell: Cell) -> str | None:
    """Empty for a bare number, and None for anything but a number."""
    if not isinstance(cell, str):
        return ""
    parts = split_number(cell)
    return plain(parts[2]) if parts and (not parts[2] or _is_unit(parts[2])) else None


def _usual_unit(seen: Counter[str]) -> str:
    if seen[""] >= seen.total() / 2:
        return ""
    return next(unit for unit, _ in seen.most_common() if unit)


def _joined(row: Row) -> Row:
    """Blanks separate the columns, and so have separated the numbers from their units."""
    cells: list[Cell] = []
    for cell in row.cells:
        if cells and _is_unit(cell) and _unit_in(cells[-1]) == "":
            cells[-1] = f"{cells[-1]} {cell}"
        else:
            cells.append(cell)
    return Row(row.line, tuple(cells))


def _bare(row: Row, at: int, units: dict[int, str], mixed: set[int], mark: str | None) -> Cell:
    cell = row.cells[at]
    unit = _unit_in(cell) if at in units else None
    value = number_in(cell, mark) if isinstance(cell, str) else cell
    if unit is None or value is None:
        return cell
    if not unit and value and at in mixed:
        raise InputError(f"line {row.line}: {value:g} has no unit, in a column with several; give it one")
    (kind, size), (usual_kind, usual_size) = size_of(unit or units[at]), size_of(units[at])
    return value * (size / usual_size) if kind == usual_kind else cell


def with_units(labels: Sequence[str], units: Sequence[str]) -> list[str]:
    """The labels, each with the unit of its cells. A label that names another unit is an error."""
    return [_with_unit(label, unit) if unit else label for label, unit in zip(labels, units, strict=True)]


def _with_unit(label: str, unit: str) -> str:
    own = re.search(rf"{UNIT}|(?<=[(\[_/])(?:{_TIME})(?=[)\]]|$)", plain(label))
    if own is None:
        return f"{label} ({unit})".strip()
    if size_of(own[0]) != size_of(unit):
        raise InputError(f"the column {label!r} has cells in {unit}; fix the label or the cells")
    return label
