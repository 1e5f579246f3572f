"""A table of cases: a row for each, under the dotted keys that it sets."""

import re
import tomllib
from pathlib import Path
from typing import Any

from isobase._core.number_text import plain
from isobase._io.cells import is_missing
from isobase._io.table_layout import Column, is_number
from isobase._io.tables import Table, read_table
from isobase.errors import InputError

SECTIONS = ("model", "analysis")
# Columns that go into the results as they are, and the headers that each may have.
LABELS = {
    "name": ("name", "case", "label", "id", "名称", "工况"),
    "note": ("note", "notes", "remark", "remarks", "comment", "comments", "description", "备注"),
}

_BLANKS = ("", "-", "–", "—")
_GRID_NAME = re.compile(r"[A-Z]+\d+")


def read_case_file(path: Path) -> list[dict[str, Any]]:
    """The changes of each row. An empty cell leaves the study's own value."""
    table = read_table(path, expect=LABELS["name"], statistics=False)
    columns: dict[str, list[Any]] = {}
    for index in table.filled_columns():
        column = table.columns[index]
        key, unit = _key_and_unit(column)
        if key not in LABELS and (key.partition(".")[0] not in SECTIONS or "." not in key):
            found = (
                f"the header '{column.header}' is no key"
                if column.header
                else f"column {index + 1} has no header"
            )
            raise InputError(
                f"{path}: {found}; head each column like 'analysis.amplitude (g)', 'name' or 'note'"
            )
        cells = table.texts(index) if key in LABELS else _values(table, index, unit)
        if key == "note" and key in columns:
            cells = ["; ".join(filter(None, notes)) for notes in zip(columns[key], cells, strict=True)]
        elif key in columns:
            raise InputError(f"{path}: two columns give '{key}'; keep one")
        columns[key] = cells
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    filled = ({key: cell for key, cell in row.items() if cell not in _BLANKS} for row in rows)
    return [row for row in filled if row]


def _key_and_unit(column: Column) -> tuple[str, str | None]:
    for label, headers in LABELS.items():
        if column.is_called(headers):
            return label, None
    header = plain(column.header)
    # The end of a bare key, as in "omega_g", is not a unit.
    is_bare = re.fullmatch(r"[\w.]+", header) and column.name != header
    name, unit = (header, None) if is_bare else (column.name, column.unit)
    *tables, last = (re.sub(r"\s+", "_", part.strip()) for part in name.split("."))
    return ".".join(
        [*(part if _GRID_NAME.fullmatch(part) else part.lower() for part in tables), last.lower()]
    ), unit


def _values(table: Table, index: int, unit: str | None) -> list[Any]:
    values, faults = [], []
    for row, text in enumerate(table.texts(index)):
        try:
            if is_number(text) and not is_missing(text):
                values.append(_quantity(*table.quantity(table.rows[row].cell(index)), unit))
            else:
                values.append(_value(text))
        except InputError as error:
            faults.append(f"{table.where(row, index)}: {error}")
    table.refuse(faults, "in that column")
    return values


def _quantity(number: float, own_unit: str, header_unit: str | None) -> str | float:
    if unit := own_unit or header_unit:
        return f"{number!r} {unit}"
    return int(number) if number.is_integer() else number


def _value(text: str) -> Any:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if text.startswith(("[", "{")):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            raise InputError("write a list or a table as in a study file, such as [6, 6]") from None
    return text
