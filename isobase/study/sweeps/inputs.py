"""What a case's row in the table says of each swept key."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from isobase._core import Spec, is_unit, to_si
from isobase._core.number_text import split_number
from isobase.motions import Record
from isobase.report.entries import parts_of
from isobase.study.study_file import Study


def value_and_unit(study: Study, key: str) -> tuple[Any, str]:
    """The validated value under a dotted key and the unit it is shown in, or None if there is none."""
    section, *names = key.split(".")
    value, unit = getattr(study, section, None), ""
    for name in names:
        if isinstance(value, tuple | list):
            value = value[int(name)] if name.isdecimal() and int(name) < len(value) else None
        elif part := next((part for part in parts_of(value, unit) or () if part.name == name), None):
            value, unit = part.value, part.unit
        else:
            return None, ""
    return value, unit


def cell_and_unit(study: Study, key: str, given: Any) -> tuple[Any, str]:
    """A number in SI, or else a short text. `given` is the value as the sweep has it."""
    value, unit = value_and_unit(study, key)
    if isinstance(value, str | int | float):
        return value, unit if isinstance(value, float) else ""
    # The key is gone from the validated study, as a record's pga is once the record is scaled.
    if "." in key and isinstance(given, str) and (parts := split_number(given)) and is_unit(parts[2]):
        return to_si(given), parts[2]
    given = value if given is None else given
    if given is None or isinstance(given, str | int | float):
        return given, ""
    return _described(given) if isinstance(given, Record | Path) else json.dumps(
        given, default=_described, ensure_ascii=False
    ), ""


def _described(value: Any) -> Any:
    if isinstance(value, Record):
        return value.name
    if isinstance(value, Spec):
        return {
            name: getattr(value, name) for name in type(value).model_fields if name in value.model_fields_set
        }
    return dict(value) if isinstance(value, Mapping) else getattr(value, "__name__", str(value))
