"""The samples of a study, as they pass through its two batches."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from isobase import batch
from isobase.analyses.cases import map_cases
from isobase.analyses.collapse.options import PushoverOptions, RemovalOptions
from isobase.analyses.collapse.outcomes import SURVIVED
from isobase.analyses.robustness.work import (
    CapacityCase,
    Data,
    DemandCase,
    ended,
    find_capacities,
    find_demands,
)
from isobase.models import IsolatedFrame
from isobase.motions import Record

Randomness = Literal["both", "structure", "records", "no-earthquake"]


@dataclass
class Sample:
    """One frame under one record at one PGA. `factors` are those on the model's own values."""

    randomness: Randomness
    number: int
    frame: IsolatedFrame
    factors: Mapping[str, float]
    record: Record | None
    pga: float | None = None
    demand: Data = field(default_factory=dict)
    capacities: Data = field(default_factory=dict)

    @property
    def outcome(self) -> str:
        return str((self.capacities or self.demand)["outcome"])

    @property
    def criterion(self) -> str | None:
        return (self.capacities or self.demand)["criterion"]  # type: ignore[no-any-return]

    @property
    def limit_state(self) -> tuple[str, str]:
        """That of the outcome, and its location; empty where there is none."""
        end = self.capacities or self.demand
        return end.get("limit_state") or "", end.get("location") or ""

    @property
    def survived(self) -> bool:
        return "damaged" in self.capacities


def at_rest(number: int, frame: IsolatedFrame, factors: Mapping[str, float]) -> Sample:
    """A sample with no earthquake, ready for its capacities."""
    return Sample("no-earthquake", number, frame, factors, None, demand=ended(SURVIVED))


def answers(
    runner: batch.Runner, function: Callable[[Any], Data], cases: Sequence[Any], label: str
) -> list[Data]:
    """A case that crashed or hung is unresolved, with its error."""
    outcomes, _ = map_cases(runner, function, cases, keys=[case.key() for case in cases], label=label)
    return [
        each.value
        if each.status == "done"
        else {"outcome": "unresolved", "criterion": each.error, "crashed": True}
        for each in outcomes
    ]


def run_demands(
    runner: batch.Runner, drawn: Sequence[Sample], options: PushoverOptions, pgas: Sequence[float]
) -> list[Sample]:
    """A sample for each PGA of each one drawn, with its demand. The PGAs share one pushover."""
    cases = [
        DemandCase(each.frame, options, each.record, tuple(pgas) if each.record else ()) for each in drawn
    ]
    samples = []
    for each, answer in zip(drawn, answers(runner, find_demands, cases, "time histories"), strict=True):
        for index, pga in enumerate(pgas if each.record else [None]):
            demand = answer["demands"][index] if "demands" in answer else answer
            samples.append(
                Sample(each.randomness, each.number, each.frame, each.factors, each.record, pga, demand)
            )
    return samples


def run_capacities(
    runner: batch.Runner,
    samples: Sequence[Sample],
    options: RemovalOptions,
    lost: tuple[str, ...],
    curve_points: int,
    label: str = "capacities",
) -> None:
    def has_failed(sample: Sample) -> bool:
        is_judged_anew = options.criteria == "all" and "roof_displacement" in sample.demand
        return sample.outcome == "failed-in-earthquake" and is_judged_anew

    pushed = [each for each in samples if each.outcome == "stood" or has_failed(each)]
    cases = [
        CapacityCase(s.frame, options, s.demand.get("roof_displacement"), lost, curve_points, has_failed(s))
        for s in pushed
    ]
    for sample, answer in zip(pushed, answers(runner, find_capacities, cases, label), strict=True):
        if sample.outcome in ("stood", answer["outcome"]):  # a failure is kept, whatever the second run found
            sample.capacities = answer
