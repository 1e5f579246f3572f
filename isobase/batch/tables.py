"""A user's own function over a table of cases, and stored cases back as a table."""

from __future__ import annotations

import dataclasses
import functools
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from isobase._core import pd, warn
from isobase._core.fields import listed_fields
from isobase.batch.case_table import case_table
from isobase.batch.codec import decode
from isobase.batch.limits import check_case_count, listed_cases
from isobase.batch.runner import Runner
from isobase.batch.store import STORE_NAME, stored_cases
from isobase.batch.summaries import failure_in_words, grouped_warnings, summary_scalars
from isobase.errors import InputError


def tabulate(
    function: Callable[..., Any],
    cases: pd.DataFrame | Iterable[Mapping[str, Any]],
    *,
    runner: Runner | None = None,
) -> pd.DataFrame:
    """Call `function(**row)` for each row of a DataFrame, or each of a list of dicts, in worker processes.

    The table that comes back has each case's inputs, `status`, `error` and `seconds`, and then a column for
    each key of the dict that the function returns, for each scalar of a result, or `value` for anything else.
    """
    rows = _rows(cases)
    _check_arguments(function, rows)
    label = getattr(function, "__name__", "cases")
    outcomes = (runner or Runner()).map(functools.partial(_call, function), rows, label=label)
    for text in grouped_warnings(outcome.warnings for outcome in outcomes):
        warn(text)
    if failure := failure_in_words([outcome.error for outcome in outcomes]):
        warn(failure)
    table = case_table(rows, outcomes)
    return table.set_axis(cases.index) if isinstance(cases, pd.DataFrame) else table


def load_results(store: str | Path) -> pd.DataFrame:
    """Every case in a store, or in the store of a folder of results, finished or not.

    Cases of earlier runs with other inputs are there too. The column `batch` has the label of each.
    """
    path = Path(store).expanduser()
    stored = list(stored_cases(path / STORE_NAME if path.is_dir() else path))
    outcomes = [reply.outcome(reused=True) for _, _, reply in stored]
    table = case_table((decode(inputs) for _, inputs, _ in stored), outcomes).rename(
        columns={"batch": "case.batch"}
    )
    return pd.concat([pd.Series([label for label, _, _ in stored], name="batch"), table], axis="columns")


def _rows(cases: pd.DataFrame | Iterable[Mapping[str, Any]]) -> Sequence[Mapping[Any, Any]]:
    if isinstance(cases, pd.DataFrame):
        check_case_count(len(cases), "cases")
        if not cases.columns.is_unique:
            raise InputError(f"cases: two columns are named '{cases.columns[cases.columns.duplicated()][0]}'")
        return cases.to_dict("records")
    if not isinstance(cases, str | Mapping) and isinstance(cases, Iterable):
        rows = listed_cases(cases)
        if all(isinstance(row, Mapping) for row in rows):
            return rows
    raise InputError("cases: give a DataFrame, or a list with a dict of arguments for each case")


def _check_arguments(function: Callable[..., Any], rows: Sequence[Mapping[str, Any]]) -> None:
    try:
        signature = inspect.signature(function)
    except TypeError:
        raise InputError(
            f"expected a function to run on each case, not a {type(function).__name__}"
        ) from None
    except ValueError:  # a compiled function need not tell its arguments
        return
    for names in dict.fromkeys(map(tuple, rows)):
        try:
            signature.bind(**dict.fromkeys(names))
        except TypeError as error:
            raise InputError(
                f"the columns ({', '.join(map(str, names))}) must be the function's arguments "
                f"{signature}: {error}"
            ) from None


def _call(function: Callable[..., Any], row: Mapping[str, Any]) -> Any:
    value = function(**row)
    if dataclasses.is_dataclass(value):
        return summary_scalars(value) if hasattr(value, "summary") else listed_fields(value)
    if hasattr(value, "_asdict"):
        return value._asdict()
    return value.to_dict() if hasattr(value, "to_dict") else value
