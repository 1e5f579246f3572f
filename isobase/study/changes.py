"""Sets dotted keys in a study's tables, and validates tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from isobase._core import Spec
from isobase.errors import InputError
from isobase.motions import Record, RecordPair
from isobase.motions.record_tables import RecordTable

SCALING_KEYS = ("pga", "pgv", "spectral_acceleration", "period", "damping", "factor")


def changed(value: Any, changes: Mapping[str, Any], within: str = "") -> Any:
    """A copy of `value` with the changes. A whole table is replaced before any key inside it."""
    if isinstance(value, Record):
        return _scaled(value, changes, within)
    if _is_suite(value) and changes.keys() <= set(SCALING_KEYS):
        return [_scaled(record, changes, within) for record in value]
    parts = _parts(value, changes, within)
    nested: dict[str, dict[str, Any]] = {}
    for key, new in changes.items():
        head, dot, rest = key.partition(".")
        if isinstance(value, list | tuple) and head not in parts:
            raise InputError(f"{within}{key}: the list has {len(parts)} entries, counted from 0")
        if dot:
            nested.setdefault(head, {})[rest] = new
        else:
            parts[head] = new
    for head, inner in nested.items():
        present = (
            getattr(value, head, None) if isinstance(value, Spec) and head not in parts else parts.get(head)
        )
        parts[head] = changed(present, inner, f"{within}{head}.")
    if isinstance(value, Spec):
        try:
            return value.replace(parts)
        except InputError as error:
            raise InputError("\n".join(within + line for line in str(error).splitlines())) from None
    return list(parts.values()) if isinstance(value, list | tuple) else parts


def holds_records(value: Any) -> bool:
    are_pairs = isinstance(value, tuple) and any(isinstance(each, RecordPair) for each in value)
    return isinstance(value, Record) or _is_suite(value) or are_pairs


def _is_suite(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(each, Record) for each in value)


def _parts(value: Any, changes: Mapping[str, Any], within: str) -> dict[str, Any]:
    if value is None or isinstance(value, Spec):
        return {}
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, list | tuple):
        return {str(index): part for index, part in enumerate(value)}
    if isinstance(value, str | Path) and changes.keys() <= RecordTable.model_fields.keys():
        return {"file": value}  # a record's path is short for its table
    raise InputError(
        f"{within}{next(iter(changes))}: {within[:-1]} is a single value, with no keys inside it"
    )


def _scaled(record: Record, changes: Mapping[str, Any], within: str) -> Record:
    for key in changes:
        if key not in SCALING_KEYS:
            raise InputError(f"{within}{key}: a record that is read already takes {', '.join(SCALING_KEYS)}")
    try:
        return record.scaled(**changes)
    except InputError as error:
        raise InputError(f"{within[:-1]}: {error}") from None
