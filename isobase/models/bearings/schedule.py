"""A bearing schedule: a table with a row for each bearing."""

import difflib
import math
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from isobase._core import resolve_path, stated, warn
from isobase._io.tables import Table, read_table
from isobase.errors import InputError
from isobase.models.bearings.layout import Located, LocatedBearing, check_count

_NAME = ("name", "bearing", "id", "mark", "label", "no", "编号", "支座编号")
# Each key's unit, and the other headers that it goes by.
_COLUMNS = {
    "x": ("m", "x坐标"),
    "y": ("m", "y坐标"),
    "k1": ("kN/m", "elastic stiffness", "initial stiffness", "屈服前刚度"),
    "k2": ("kN/m", "post-yield stiffness", "屈服后刚度"),
    "yield_force": ("kN", "fy"),
    "characteristic_strength": ("kN", "qd"),
    "k1_y": ("kN/m",),
    "k2_y": ("kN/m",),
    "compression_stiffness": ("kN/m", "vertical stiffness", "kv", "竖向刚度"),
    "tension_stiffness": ("kN/m",),
    "tension_yield_force": ("kN",),
    "tension_stiffness_after_yield": ("kN/m",),
    "diameter": ("mm", "直径"),
    "rubber_thickness": ("mm", "tr", "橡胶总厚度"),
    "buckling_load": ("kN", "pcr"),
}
_REQUIRED = ("x", "y", "k1")


def read_schedule(path: Path) -> tuple[LocatedBearing, ...]:
    """An empty cell leaves that key out, so linear and yielding bearings can share a table."""
    table = read_table(path, expect=["name", *_COLUMNS])
    check_count(len(table.rows))
    columns, faults = _read_columns(table), list[str]()
    bearings = []
    for row in range(len(table.rows)):
        try:
            bearings.append(
                LocatedBearing(**{k: stated(v[row]) for k, v in columns.items() if v[row] is not None})
            )
        except InputError as error:
            faults += [
                f"{table.where(row, _column_of(line, table))}: {line}" for line in str(error).splitlines()
            ]
    table.refuse(faults)
    return tuple(bearings)


def _column_of(fault: str, table: Table) -> int | None:
    """Its header may be another name than the key that the fault starts with."""
    key = fault.partition(": ")[0]
    return table.find(key, *_COLUMNS[key][1:]) if key in _COLUMNS else None


def _listed_or_read(given: Any) -> Any:
    if isinstance(given, str | Path):
        return read_schedule(resolve_path(given))
    if isinstance(given, tuple | list):
        check_count(len(given))
    return given


Schedule = Annotated[tuple[Located, ...] | None, BeforeValidator(_listed_or_read)]
"""The type of a model's `bearings`: a list of them, or the path of a schedule."""


def _read_columns(table: Table) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    used, faults = set[int](), list[str]()
    if (index := table.find(*_NAME)) is not None:
        columns["name"] = [text or None for text in table.texts(index)]
        used.add(index)
    for key, (unit, *aliases) in _COLUMNS.items():
        try:
            index = table.column(key, *aliases) if key in _REQUIRED else table.find(key, *aliases)
            if index is not None:
                used.add(index)
                values = table.numbers(index, like=unit, blanks=key not in _REQUIRED)
                columns[key] = [None if math.isnan(value) else value for value in values.tolist()]
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    for index, column in enumerate(table.columns):
        if index not in used and table.is_numeric(index):
            close = difflib.get_close_matches(column.name.lower(), set(_COLUMNS) - set(columns), 1, 0.8)
            if close:
                raise InputError(f"{table.source}: no key '{column.header}'; did you mean '{close[0]}'?")
            warn(
                f"{table.source}: the column '{column.header}' is not a key of a bearing schedule, and is "
                "not used."
            )
    return columns
