"""Which of a result's values are round-off for zero. Only what is shown loses them."""

from __future__ import annotations

import copy
import dataclasses
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from isobase._core import Array, pd
from isobase._core.unit_text import UNKNOWN_UNIT, si_factor, si_unit
from isobase.errors import IsobaseError

# Shares of the largest value. Heights are shown in m and displacements in mm, so a unit tells what is alike.
_OF_THE_SAME_UNIT, _OF_THE_SAME_DIMENSION = 1e-8, 1e-12
_LARGEST_ROUND_OFF = 1e-4  # in the shown unit, so that one huge value, such as a limit, hides no others
_MOST_CELLS = 10_000_000  # a longer history is not shown, and its peaks are in other tables
_SMALL_BY_NATURE = re.compile(
    r"^(model|analysis)\.|(?<![a-z])(error|tolerance|residual|probability|exceedance|rate|density)(?![a-z])"
)
# Pure numbers that compare with 1. Any other may be a probability.
_PROPORTION = re.compile(r"(?<![a-z])(ratio|strain|share|utilisation|damping|difference|change)$")

_Shown = TypeVar("_Shown")
_Change = Callable[[Array, str, str], Array]  # of values, their dotted name and their unit


def without_round_off(result: _Shown) -> _Shown:
    """A copy of a result or its tables, with zero for each value that is negligible beside its like."""
    in_unit, in_dimension = defaultdict[str, float](float), defaultdict[str, float](float, rad=1.0)

    def measure(values: Array, name: str, unit: str) -> Array:
        largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
        in_unit[unit] = max(in_unit[unit], largest)
        in_dimension[si_unit(unit)] = max(in_dimension[si_unit(unit)], largest)
        return values

    def clear(values: Array, name: str, unit: str) -> Array:
        dimension = si_unit(unit)
        if dimension in ("", UNKNOWN_UNIT):
            noise = _OF_THE_SAME_DIMENSION if _PROPORTION.search(name) else 0.0
        else:
            noise = max(_OF_THE_SAME_UNIT * in_unit[unit], _OF_THE_SAME_DIMENSION * in_dimension[dimension])
            noise = min(noise, _LARGEST_ROUND_OFF * si_factor(unit))
        return np.where(np.abs(values) < noise, 0.0, values)

    _changed(result, measure)
    cleared: _Shown = _changed(result, clear)
    return cleared


def _changed(value: Any, change: _Change, name: str = "", unit: str = "") -> Any:
    """A copy with every number changed, however deep. A part with no unit of its own has `unit`."""
    if _SMALL_BY_NATURE.search(name):
        return value
    if isinstance(value, float):
        return float(change(np.array([value]), name, unit)[0])
    if isinstance(value, pd.DataFrame):
        return _changed_table(value, change) if value.size <= _MOST_CELLS else value
    if isinstance(value, Mapping):
        return {key: _changed(part, change, f"{name}.{key}", unit) for key, part in value.items()}
    if type(value) in (tuple, list):
        return type(value)(_changed(part, change, name, unit) for part in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = copy.copy(value)
        for field in dataclasses.fields(value):
            try:
                part, own_unit = getattr(value, field.name), field.metadata.get("unit", unit)
            except IsobaseError:  # a reopened result may lack it
                continue
            if "unlisted" not in field.metadata or isinstance(part, pd.DataFrame):
                part = _changed(part, change, f"{name}.{field.name}", own_unit)
                object.__setattr__(value, field.name, part)
    return value


def _changed_table(table: pd.DataFrame, change: _Change) -> pd.DataFrame:
    """`attrs["decimals"]` has, for a column of normalised values, how many decimals mean anything."""
    units, decimals = table.attrs.get("units", {}), table.attrs.get("decimals", {})
    changed = table.copy(deep=False)
    changed.attrs = {}  # or pandas copies them for each column
    for position, (name, kind) in enumerate(table.dtypes.items()):
        if kind == np.float64 and not _SMALL_BY_NATURE.search(str(name)):
            given = changed.iloc[:, position].to_numpy()
            values = change(given, str(name), units.get(name, ""))
            if values is not given:
                changed.isetitem(position, values.round(decimals[name]) if name in decimals else values)
    changed.attrs = table.attrs
    return changed
