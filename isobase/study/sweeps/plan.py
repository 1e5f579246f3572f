"""The [sweep] table: which keys take which values."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pydantic import field_validator

from isobase._core import Spec, checks_keys, closest, resolve_path, validated
from isobase._core.quantities import Count, NonNegative, Positive
from isobase.batch.sampling import ConvexSet, RandomVariable, varied_keys
from isobase.errors import InputError
from isobase.study.sweeps.case_file import SECTIONS, read_case_file
from isobase.study.sweeps.records import swept_records

MAX_SWEEP_CASES = 100_000

_OPTIONS = ("table", "hypercube", "responses")

Axis = Sequence[Mapping[str, Any]]
"""The changes of each step along one direction of a sweep. The cases are the product of the axes."""


class Hypercube(Spec):
    """The table [sweep.hypercube]. Each key's mean is its value in the study."""

    samples: Positive[Count]
    """How many Latin hypercube samples to draw. Each is run with every combination of the listed values."""
    seed: NonNegative[Count] = 0
    """The seed of the sampling. The same seed gives the same samples."""
    variables: Mapping[str, RandomVariable] = {}
    """The distribution of each random key, by its full name, such as "model.mass"."""
    convex_sets: tuple[ConvexSet, ...] = ()
    """Groups of keys that vary together within bounds, with no distribution of their own."""

    @field_validator("variables", mode="before")
    @classmethod
    def _join_keys(cls, given: Any) -> Any:
        return dict(_dotted(given, _is_variable)) if isinstance(given, Mapping) else given

    @checks_keys
    def _varies_something(self) -> Self:
        if not self.varied():
            raise InputError("give variables or convex_sets")
        return self

    def varied(self) -> list[str]:
        return varied_keys(self.variables, self.convex_sets)


@dataclass(frozen=True)
class Plan:
    """The table [sweep], validated."""

    axes: tuple[Axis, ...]
    """One for each listed key or table of cases. The cases are their product."""
    hypercube: Hypercube | None = None
    """The random keys and their sampling, or None if nothing is sampled."""
    responses: tuple[str, ...] = ()
    """The keys of the summary to plot. If there are none, the first that vary are plotted."""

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
    for key, value in _dotted(table, lambda key, value: key in _OPTIONS or _is_suite_table(key, value)):
        try:
            plan = _extended(plan, key, value, fields)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    _check(plan)
    return plan


def _dotted(
    table: Mapping[Any, Any], is_whole: Callable[[str, Any], bool], within: str = ""
) -> Iterator[tuple[str, Any]]:
    """TOML reads a dotted key without quotes as nested tables. Join them, down to a table that `is_whole`."""
    for name, value in table.items():
        key = f"{within}{name}"
        if isinstance(value, Mapping) and value and not is_whole(key, value):
            yield from _dotted(value, is_whole, f"{key}.")
        else:
            yield key, value


def _is_variable(_: str, table: Mapping[str, Any]) -> bool:
    return not all(isinstance(part, Mapping) for part in table.values())


def _is_suite_table(key: str, value: Any) -> bool:
    return "." in key and isinstance(value, Mapping) and "records" in value


def _extended(plan: Plan, key: str, value: Any, analysis: Mapping[str, Any]) -> Plan:
    if key == "hypercube":
        return dataclasses.replace(plan, hypercube=validated(Hypercube, value, "sweep.hypercube"))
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
    values = swept_records(key, value, analysis) if _is_suite_table(key, value) else _listed(key, value)
    return dataclasses.replace(plan, axes=(*plan.axes, [{key: each} for each in values]))


def _listed(key: str, value: Any) -> list[Any]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise InputError(f'sweep: "{key}" needs a list of values in [ ], or {{ records = "FOLDER" }}')
    if not (values := value.tolist() if hasattr(value, "tolist") else list(value)):
        raise InputError(f'sweep: "{key}" has an empty list; give at least one value')
    return list(values)


def _check_key(key: str, table: str, options: Sequence[str] = ()) -> None:
    section, _, rest = key.partition(".")
    if section in SECTIONS and rest:
        return
    close = closest(section, [*SECTIONS, *options])
    if close and (close in SECTIONS) == bool(rest):
        fix = f'did you mean "{close}{key.removeprefix(section)}"?'
    else:
        inner = "KEY" if section in SECTIONS else key
        fix = f'write it in full, as "model.{inner}" or "analysis.{inner}"'
    raise InputError(f'{table}: "{key}" is not known; {fix}')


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
