"""A table of cases: a row for each, under the dotted keys that it sets."""

import math
import re
import tomllib
from pathlib import Path
from typing import Any

from isobase._number_text import plain, split_number
from isobase._table_layout import Column
from isobase._tables import Table, read_table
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
    table = read_table(path, expect=LABELS["name"])
    columns: dict[str, list[Any]] = {}
    for index, column in enumerate(table.columns):
        if not column.header and not any(table.texts(index)):
            continue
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
        if key in columns:
            raise InputError(f"{path}: two columns give '{key}'; keep one")
        columns[key] = table.texts(index) if key in LABELS else _values(table, index, unit)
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
    texts = table.texts(index)
    if not all(_is_plain_number(text) for text in texts if text not in _BLANKS):
        return [_value(text, unit, table.where(row, index)) for row, text in enumerate(texts)]
    numbers = table.numbers(index, blanks=True).tolist()
    return [
        "" if math.isnan(n) else f"{n!r} {unit}" if unit else int(n) if n.is_integer() else n for n in numbers
    ]


def _is_plain_number(text: str) -> bool:
    parts = split_number(text)
    return parts is not None and not parts[2]


def _value(text: str, unit: str | None, where: str) -> Any:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if text.startswith(("[", "{")):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            raise InputError(f"{where}: write a list or a table as in a study file, such as [6, 6]") from None
    return f"{text} {unit}" if unit and _is_plain_number(text) else text
