"""The [sweep] table: which keys take which values."""

import dataclasses
import difflib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import ValidationError, model_validator

from isobase._quantities import Count, NonNegative, Positive
from isobase._spec import Spec, resolve_path
from isobase._validation import input_error
from isobase._warnings import warn
from isobase.batch._sampling import ConvexSet, RandomVariable, varied_keys
from isobase.errors import InputError
from isobase.motions._inputs import RecordOptions, RecordSuiteInput
from isobase.study._case_file import SECTIONS, read_case_file
from isobase.study._changes import SCALING_KEYS

MAX_SWEEP_CASES = 100_000

_OPTIONS = ("table", "hypercube", "responses")
_SpecT = TypeVar("_SpecT", bound=Spec)

Axis = Sequence[Mapping[str, Any]]
"""The changes of each step along one direction of a sweep. The cases are the product of the axes."""


class Hypercube(Spec):
    """The table [sweep.hypercube]. Each key's mean is its value in the study."""

    samples: Positive[Count]
    seed: NonNegative[Count] = 1
    variables: Mapping[str, RandomVariable] = {}
    convex_sets: tuple[ConvexSet, ...] = ()

    @model_validator(mode="after")
    def _varies_something(self) -> Self:
        if not self.varied():
            raise InputError("give variables or convex_sets")
        return self

    def varied(self) -> list[str]:
        return varied_keys(self.variables, self.convex_sets)


class _Suite(RecordOptions):
    records: RecordSuiteInput


@dataclass(frozen=True)
class Plan:
    """`responses` are the keys of the summary to plot."""

    axes: tuple[Axis, ...]
    hypercube: Hypercube | None = None
    responses: tuple[str, ...] = ()

    def keys(self) -> list[str]:
        listed = [key for axis in self.axes for key in dict.fromkeys(key for step in axis for key in step)]
        return [*listed, *(self.hypercube.varied() if self.hypercube else ())]


def plan_from(table: Any, analysis: Any) -> Plan:
    """`analysis` is the study's own, or its table, which may give the unit and the step of records."""
    if not isinstance(table, Mapping):
        raise InputError(
            'sweep: expected a table of lists, such as "analysis.amplitude" = ["0.3 g", "0.6 g"]'
        )
    fields = dict(analysis) if isinstance(analysis, Mapping | Spec) else {}
    plan, faults = Plan(()), []
    for key, value in _entries(table):
        try:
            plan = _extended(plan, key, value, fields)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    _check(plan)
    return plan


def _entries(table: Mapping[Any, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads a dotted key without quotes as nested tables."""
    for name, value in table.items():
        key = f"{within}{name}"
        if isinstance(value, Mapping) and value and key not in _OPTIONS and not _is_suite_table(key, value):
            yield from _entries(value, f"{key}.")
        else:
            yield key, value


def _is_suite_table(key: str, value: Any) -> bool:
    return "." in key and isinstance(value, Mapping) and "records" in value


def _extended(plan: Plan, key: str, value: Any, analysis: Mapping[str, Any]) -> Plan:
    if key == "hypercube":
        return dataclasses.replace(plan, hypercube=_validated(Hypercube, value, "sweep.hypercube"))
    if key == "responses":
        names = [value] if isinstance(value, str) else value
        if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
            raise InputError('sweep.responses: expected keys of the summary, such as ["peak_rotation"]')
        return dataclasses.replace(plan, responses=tuple(names))
    if key == "table":
        if not isinstance(value, str | Path):
            raise InputError('sweep.table: expected the path of a table of cases, such as "cases.csv"')
        return dataclasses.replace(plan, axes=(*plan.axes, read_case_file(resolve_path(value))))
    _check_key(key, "sweep", _OPTIONS)
    values = _records(key, value, analysis) if _is_suite_table(key, value) else _listed(key, value)
    return dataclasses.replace(plan, axes=(*plan.axes, [{key: each} for each in values]))


def _listed(key: str, value: Any) -> list[Any]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise InputError(f'sweep: "{key}" needs a list of values in [ ], or {{ records = "FOLDER" }}')
    if not (values := value.tolist() if hasattr(value, "tolist") else list(value)):
        raise InputError(f'sweep: "{key}" has an empty list; give at least one value')
    return list(values)


def _records(key: str, value: Mapping[str, Any], analysis: Mapping[str, Any]) -> list[Any]:
    options = {name: analysis[name] for name in RecordOptions.model_fields if name in analysis}
    return list(_validated(_Suite, {**options, **value}, f"sweep.{key}").records)


def _validated(kind: type[_SpecT], value: Any, key: str) -> _SpecT:
    try:
        return kind.model_validate(value)
    except ValidationError as error:
        raise input_error(error, key) from None


def _check_key(key: str, table: str, options: Sequence[str] = ()) -> None:
    section, _, rest = key.partition(".")
    if section in SECTIONS and rest:
        return
    mends = [
        each + key.removeprefix(section) for each in difflib.get_close_matches(section, [*SECTIONS, *options])
    ]
    if section in SECTIONS or not mends:
        inner = rest if section in SECTIONS else key
        mends = [f"{each}.{inner or 'KEY'}" for each in SECTIONS]
    raise InputError(
        f'{table}: "{key}" is not known; did you mean ' + " or ".join(f'"{each}"' for each in mends) + "?"
    )


def _check(plan: Plan) -> None:
    sampled = plan.hypercube.varied() if plan.hypercube else []
    for key in sampled:
        _check_key(key, "sweep.hypercube")
    if not (keys := plan.keys()):
        raise InputError("sweep: nothing is swept; give a key with a list, a table or a hypercube")
    for index, key in enumerate(keys):
        if key in keys[:index]:
            raise InputError(f'sweep: "{key}" is swept twice; keep one')
        if inner := next((each for each in sampled if each.startswith(f"{key}.")), None):
            raise InputError(f'sweep: "{inner}" has no single mean, since "{key}" is swept as well')
    count = math.prod(map(len, plan.axes)) * (plan.hypercube.samples if plan.hypercube else 1)
    if count > MAX_SWEEP_CASES:
        raise InputError(f"sweep: {count:,} cases are over the limit of {MAX_SWEEP_CASES:,}; split the study")


def warn_of_lost_scaling(plan: Plan, analysis: Any) -> None:
    """A swept record replaces the study's whole table, and with it any scaling that the table gave."""
    keys = plan.keys()
    for name, table in analysis.items() if isinstance(analysis, Mapping) else ():
        key = f"analysis.{name}"
        if key not in keys or not isinstance(table, Mapping) or not table.keys() & {"file", "generated"}:
            continue
        lost = [each for each in SCALING_KEYS if each in table]
        if lost and not any(other.startswith(f"{key}.") for other in keys):
            warn(
                f"The sweep replaces all of {key}, so the {lost[0]} under [analysis] is not used. To scale "
                f'every record, sweep "{key}.{lost[0]}" too.'
            )
