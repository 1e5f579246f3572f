"""The robustness study. Each row is that of the scenario that governs it."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

from isobase.analyses.robustness.result import RobustnessResult
from isobase.analyses.robustness.scenario import Scenario
from isobase.analyses.robustness.wording import counted, is_beyond_samples
from isobase.report.evidence import LEAST_BOUND
from isobase.report.governing.frame import unwatched_rows
from isobase.report.governing.registry import governing, stopped_early
from isobase.report.governing.row import Row, Verdict, not_checked, worst


@governing(RobustnessResult, "Robustness")
def robustness(result: RobustnessResult) -> Iterator[Row]:
    state = f"without {', '.join(result.lost)}"
    found: dict[str, list[Row]] = {}
    for scenario in result.scenarios:
        for row in _scenario_rows(scenario, state):
            place = f"{row.place}; {scenario.label}".strip("; ") if len(result.scenarios) > 1 else row.place
            found.setdefault(row.quantity, []).append(dataclasses.replace(row, place=place))
    yield from map(worst, found.values())


@governing(RobustnessResult, "Limit states")
def limit_states(result: RobustnessResult) -> Iterator[Row]:
    return unwatched_rows(result.not_watched)


@stopped_early.register
def _with_unresolved_samples(result: RobustnessResult) -> str | None:
    found = None if "fragility" in result.lacks else result.fragility
    in_fragility = found and found.damaged.unresolved + found.intact.unresolved
    return (
        "Some samples are unresolved." if in_fragility or result.scenario_table["unresolved"].any() else None
    )


def _scenario_rows(scenario: Scenario, state: str) -> Iterator[Row]:
    counts = scenario.samples
    resolved, survivors = counts.total - counts.unresolved, counts.stood + counts.collapsed
    of_all = f"Of {counted(counts.total, 'sample')}."
    for count, quantity, verdict, note in (
        (counts.unresolved, "Unresolved samples", Verdict.INCOMPLETE, "They are not collapses."),
        (counts.failed_in_earthquake, "Samples that failed in the earthquake", Verdict.FAIL, ""),
        (counts.past_bearing_limit, "Samples beyond the bearing displacement limit", Verdict.FAIL, ""),
    ):
        if count:
            yield Row(quantity, "", count, note=f"{of_all} {note}".strip(), ruling=verdict)
    which = counted(survivors, "sample") + " that survived the earthquake" * bool(scenario.pga)
    yield _index_row(scenario, state, which)
    if spread := scenario.damaged.load_factor:
        note = (
            f"Of {which}, {counts.collapsed} collapsed. The mean is {spread.mean:.2f}, and the highest "
            f"{spread.max:.2f}."
        )
        quantity = "Lowest capacity of any sample (load factor on gravity)"
        yield Row(quantity, state, spread.min, limit=1.0, is_minimum=True, note=note)
    if (failure := scenario.total_failure) and failure.interval:
        value: float | None = failure.value
        low, high = failure.interval
        note = f"95 % confidence, from {counted(resolved, 'sample')}."
        if is_beyond_samples(failure.value, resolved):
            value, note = None, f"95 % confidence. {resolved} samples are too few to give a value."
        low = 0.0 if value is None or low < LEAST_BOUND else low
        yield Row(
            "Total probability of failure, by four moments", state, value, "%", bounds=(low, high), note=note
        )


def _index_row(scenario: Scenario, state: str, which: str) -> Row:
    quantity = "Robustness index Iβ, by four moments"
    if scenario.index is None:
        return not_checked(quantity, scenario.reason or "There is no index.")
    note = f"95 % confidence, from {which}."
    if is_beyond_samples(scenario.intact.failure_probability, scenario.intact.count or 0):
        note += " Its β values are extrapolated."
    row = Row(quantity, state, scenario.index, "", 1.0, True, scenario.index_interval, note)
    return row if scenario.index_interval else row.without_pass(Verdict.INCONCLUSIVE, "It has no interval.")
