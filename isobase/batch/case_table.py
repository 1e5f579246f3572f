"""A batch as a table: a row for each case, with its inputs, how it ended and what it gave."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from isobase._core import pd
from isobase.batch.outcome import Outcome

# An entry whose name starts with this is the batch's own bookkeeping, and gets no column.
HIDDEN = "$"

_OWN_COLUMNS = ("status", "error", "seconds", "warnings")
_NULLABLE = {int: "Int64", bool: "boolean"}


def flattened(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """The values in nested mappings, under dotted keys."""
    if not isinstance(value, Mapping):
        yield name, value
        return
    for key, part in value.items():
        if not str(key).startswith(HIDDEN):
            yield from flattened(part, f"{name}.{key}" if name else str(key))


def case_table(inputs: Iterable[Any], outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """An input or a result whose name is taken gets "input." or "result." before it."""
    given = _columns(inputs, len(outcomes), "input")
    columns = {f"input.{name}" if name in _OWN_COLUMNS else name: cells for name, cells in given.items()}
    columns["status"] = [outcome.status for outcome in outcomes]
    columns["error"] = [outcome.error or "" for outcome in outcomes]
    columns["seconds"] = [outcome.seconds for outcome in outcomes]
    values: Iterable[Any] = ({} if outcome.value is None else outcome.value for outcome in outcomes)
    for name, cells in _columns(values, len(outcomes), "value").items():
        columns[f"result.{name}" if name in columns or name in _OWN_COLUMNS else name] = cells
    columns["warnings"] = [" ".join(outcome.warnings) for outcome in outcomes]
    return pd.DataFrame({name: _series(cells) for name, cells in columns.items()})


def _columns(rows: Iterable[Any], count: int, lone_name: str) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for index, row in enumerate(rows):
        for name, value in flattened(row, "" if isinstance(row, Mapping) else lone_name):
            if name not in columns:
                columns[name] = [None] * count
            columns[name][index] = value
    # Where one case has None for a group that another fills in, the group's own column says nothing.
    groups = {name[:at] for name in columns for at, letter in enumerate(name) if letter == "."}
    return {
        name: cells
        for name, cells in columns.items()
        if name not in groups or any(cell is not None for cell in cells)
    }


def _series(cells: list[Any]) -> pd.Series[Any]:
    """Whole numbers and truth values stay so, even where a failed case leaves a gap."""
    kinds = set(map(type, cells))
    if len(kinds) == 2 and (filled := kinds - {type(None)}) in ({int}, {bool}):
        return pd.Series(cells, dtype=_NULLABLE[filled.pop()])
    return pd.Series(cells)
