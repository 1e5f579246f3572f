"""The one way to run cases in workers, and to carry their warnings and solver logs back."""

import dataclasses
import functools
import itertools
import json
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from isobase import batch
from isobase._core import warn
from isobase.batch.case_table import HIDDEN
from isobase.batch.outcome import IncompleteError, Outcome
from isobase.engine.log import Fallback, SolverLog, Tally, current_tally, recording

_Case = TypeVar("_Case")
_LOG = f"{HIDDEN}log"
_KEPT_CHARACTERS = 400


class MappedCases(NamedTuple):
    outcomes: list[Outcome]
    log: SolverLog


def map_cases(
    runner: "batch.Runner | None",
    function: Callable[[_Case], dict[str, Any]],
    cases: Iterable[_Case],
    *,
    keys: Iterable[Any] | None = None,
    label: str = "cases",
    tell: Callable[[Iterable[Iterable[str]]], Iterable[str]] = itertools.chain.from_iterable,
) -> MappedCases:
    """As `Runner.map`. The cases' logs join the analysis's, and `tell` words their warnings."""
    outcomes = (runner or batch.Runner()).map(
        functools.partial(_logged, function), cases, keys=keys, label=label
    )
    tally = Tally()
    for outcome in outcomes:
        if outcome.value is not None:
            steps, iterations, retries, fallbacks, messages = json.loads(outcome.value.pop(_LOG))
            tally.add(
                [SolverLog(steps, iterations, retries, tuple(Fallback(*f) for f in fallbacks), messages)]
            )
    current_tally().add([tally.log()])
    for text in tell(outcome.warnings for outcome in outcomes):
        warn(text)
    return MappedCases(outcomes, tally.log())


def _logged(function: Callable[[_Case], dict[str, Any]], case: _Case) -> dict[str, Any]:
    def with_log(value: dict[str, Any]) -> dict[str, Any]:
        log = dataclasses.replace(tally.log(), messages=tally.messages[-_KEPT_CHARACTERS:])
        return {**value, _LOG: json.dumps(dataclasses.astuple(log))}

    try:
        with recording(apart=True) as tally:  # its log goes back with its value
            value = function(case)
    except IncompleteError as error:
        error.value = with_log(error.value)
        raise
    return with_log(value)
