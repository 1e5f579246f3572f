"""What a worker keeps of one case of a sweep, and the result that is made of them all."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

from isobase._core import collecting, passing_on, pd, suggestion
from isobase.analyses.cases import map_cases
from isobase.analyses.sweep_result import CaseCounts, SweepProvenance, SweepResult
from isobase.batch import Runner
from isobase.batch.case_table import HIDDEN, case_table
from isobase.batch.summaries import failure_in_words, grouped_warnings, summary_scalars
from isobase.report.entries import parts_of
from isobase.study.study_file import Study
from isobase.study.sweeps.cases import Cases
from isobase.study.sweeps.plan import Plan

# Kept as text, because cases that have the same then share one copy of it.
_UNITS, _ASSUMPTIONS = (f"{HIDDEN}{name}" for name in ("units", "assumptions"))


def run_case(study: Study) -> dict[str, Any]:
    # The sweep has warned of bare numbers. A stored case must not, since it also serves for "800 m".
    with passing_on(but=study._doubts()):
        result = study.run()
    extras = {
        _UNITS: dict(_units(result, "", ())),
        _ASSUMPTIONS: result.assumptions(),
    }
    return summary_scalars(result, **{name: json.dumps(extra) for name, extra in extras.items()})


def _units(value: Any, unit: str, keys: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    parts = parts_of(value, unit)
    if parts is None and unit and not isinstance(value, str | bool):
        yield ".".join(keys), unit
    for part in parts or ():
        yield from _units(part.value, part.unit, (*keys, part.name))


def run_sweep(cases: Cases, plan: Plan, runner: Runner | None, warnings: Sequence[str]) -> SweepResult:
    with collecting() as of_cases:
        outcomes, log = map_cases(runner, run_case, cases, keys=cases.inputs, tell=grouped_warnings)
    values = [outcome.value for outcome in outcomes if outcome.value is not None]
    table = case_table(({"case": number, **row} for number, row in enumerate(cases.inputs, 1)), outcomes)
    responses, misspelt = _responses(table, list(cases.units), plan.responses)
    shown = ["case", *cases.units, "status", *responses]
    table.attrs.update(units=_column_units(table, cases, values), plain_headers=True, shown_columns=shown)
    failed = sum(outcome.status == "failed" for outcome in outcomes)
    first, hypercube = cases[0], plan.hypercube
    # An assumption that quotes a swept value holds for its own cases only.
    assumed = [json.loads(text) for text in dict.fromkeys(value[_ASSUMPTIONS] for value in values)]
    return SweepResult(
        cases=CaseCounts(
            len(outcomes), len(outcomes) - failed, failed, sum(each.reused for each in outcomes)
        ),
        table=table,
        swept=tuple(cases.units),
        responses=responses,
        _failure=failure_in_words([outcome.error for outcome in outcomes]),
        _common_assumptions=tuple(
            text for each in assumed[:1] for text in each if all(text in other for other in assumed)
        ),
        warnings=(*warnings, *of_cases, *misspelt),
        log=log,
        provenance=SweepProvenance(
            first.model,
            first.analysis,
            swept=tuple(cases.units),
            hypercube=hypercube.inputs() if hypercube else None,
        ),
    )


def _column_units(table: pd.DataFrame, cases: Cases, values: Sequence[dict[str, Any]]) -> dict[str, str]:
    known = {**cases.units, "seconds": "s"}
    for text in dict.fromkeys(value[_UNITS] for value in values):
        known |= json.loads(text)
    # An entry of a list, such as periods.0, has the list's unit.
    units = {name: known.get(name) or known.get(name.rstrip(".0123456789"), "") for name in table.columns}
    return {name: unit for name, unit in units.items() if unit}


def _responses(
    table: pd.DataFrame, swept: Sequence[str], asked: Sequence[str]
) -> tuple[tuple[str, ...], list[str]]:
    """The columns to plot, and a warning for each name asked for that is none."""
    results = table.iloc[:, list(table.columns).index("seconds") + 1 :]
    numbers = results.select_dtypes(["number", "bool", "boolean"]).dropna(axis="columns", how="all")
    names = list(numbers.columns)
    warnings = [
        f"sweep.responses: no case gave a number for '{name}'; {suggestion(name, names)}"
        for name in asked
        if names and name not in names
    ]
    if chosen := [name for name in dict.fromkeys(asked) if name in names]:
        return tuple(chosen), warnings
    measured = [name for name in names if numbers[name].dtype.kind == "f" and "_interval." not in name]
    telling = [name for name in measured if _responds(numbers[name], table[list(swept)])]
    return tuple(telling[: 3 if len(swept) < 3 else 1] or [*measured, *names][:1]), warnings


def _responds(column: pd.Series[float], swept: pd.DataFrame) -> bool:
    """Whether a result varies by more than rounding, and is no mere echo of an input."""
    varies = column.max() - column.min() > 1e-9 * max(column.abs().max(), 1e-3)
    return bool(varies) and not any(column.equals(swept[key].where(column.notna())) for key in swept)
