"""Fields and tables of results. Values are SI; the unit beside each is the one an engineer reads it in."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from isobase._core import pd


def shown(unit: str = "", **field_options: Any) -> Any:
    """A dataclass field that is shown in `unit`: `peak_drop: float = shown("mm")`."""
    return dataclasses.field(metadata={"unit": unit}, **field_options)


def detail(unit: str = "", **field_options: Any) -> Any:
    """As `shown`, but listed after the fields of a subclass, since a sweep leads with the first ones."""
    return dataclasses.field(metadata={"unit": unit, "detail": True}, **field_options)


def unlisted(**field_options: Any) -> Any:
    """A dataclass field that stays out of the summary and the tables."""
    return dataclasses.field(metadata={"unlisted": True}, repr=False, **field_options)


def table(data: Any, /, **units: str) -> pd.DataFrame:
    """A DataFrame of SI values, with the unit to show each column in: `table(rows, drop="mm")`."""
    frame: pd.DataFrame = pd.DataFrame(data)
    frame.attrs["units"] = {name: unit for name, unit in units.items() if name in frame.columns}
    return frame


def listed_fields(value: Any) -> dict[str, Any]:
    fields = sorted(dataclasses.fields(value), key=lambda field: "detail" in field.metadata)
    return {field.name: getattr(value, field.name) for field in fields if "unlisted" not in field.metadata}


def as_json(value: Any) -> Any:
    """Plain JSON data. Tables and arrays are left out, and a number that is not finite becomes null."""
    if dataclasses.is_dataclass(value):
        value = listed_fields(value)
    if isinstance(value, Mapping):
        bulky = (pd.DataFrame, np.ndarray)
        return {str(key): as_json(part) for key, part in value.items() if not isinstance(part, bulky)}
    if isinstance(value, tuple | list):
        return [as_json(part) for part in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
