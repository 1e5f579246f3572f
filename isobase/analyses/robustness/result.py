"""The result of a robustness study."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isobase._core import pd
from isobase._core.fields import as_json, table, unlisted
from isobase.analyses.collapse.shapes import Shape
from isobase.analyses.collapse.verdict import not_watched_in_words
from isobase.analyses.result import Result
from isobase.analyses.robustness.governing import by_count
from isobase.analyses.robustness.sampling import RandomInput
from isobase.analyses.robustness.scenario import CapacityReliability, Scenario
from isobase.postproc.statistics.intervals import Probability


@dataclass(frozen=True, kw_only=True, eq=False)
class RobustnessResult(Result, Scenario):
    """A robustness study. Its own statistics are those of the first scenario, and `scenarios` has all."""

    lost: tuple[str, ...]
    """The grid names of the lost bearings."""
    weakest_bearing: str | None
    """The bearing most likely to be lost, which need not be the worst to lose. None if the bearings are not
    ranked."""
    scenario_table: pd.DataFrame
    """Each scenario's counts, β, index and total probability of failure, with their intervals
    (scenarios.csv)."""
    bearings: pd.DataFrame | None
    """The bearings, weakest first, with their damage index, its β, and their mirror images. It is from the
    first scenario with an earthquake, or else from gravity. None if they are not ranked."""
    sample_table: pd.DataFrame
    """Each sample's record, outcome, displacements, capacities, limit states and random factors
    (samples.csv)."""
    curves: pd.DataFrame
    """The points of every sample's intact and damaged IDA curve, with load factors on D + 0.25L."""
    not_watched: Mapping[str, str] = field(default_factory=dict)
    """Each limit state that cannot end a run everywhere, with the key that it needs."""
    random: Mapping[str, RandomInput] = field(default_factory=dict)
    """The keys that were varied, with their scatter."""
    bearing_utilisation: pd.DataFrame | None = None
    """Each bearing's mean utilisation in `buckling` and `rupture` at the damaged capacity, and the number of
    samples that it `governs`, in the first scenario."""
    scenarios: tuple[Scenario, ...] = unlisted()
    """The statistics of each kind of randomness at each PGA."""
    shape: Shape | None = unlisted(default=None)
    """The deformed frame of the first scenario's sample with the median damaged capacity."""
    _gravity: str = unlisted(default="the gravity load")
    _assumptions: tuple[str, ...] = unlisted(default=())

    __eq__, __hash__ = object.__eq__, object.__hash__

    def summary(self) -> dict[str, Any]:
        return {**super().summary(), "scenarios": as_json(self.scenarios)}

    def tables(self) -> dict[str, pd.DataFrame]:
        names = {"sample_table": "samples", "scenario_table": "scenarios"}
        return {names.get(name, name): part for name, part in super().tables().items()}

    def assumptions(self) -> list[str]:
        return list(self._assumptions)

    def failure(self) -> str | None:
        empty = [each.label for each in self.scenarios if each.samples.unresolved == each.samples.total]
        return f"Every sample is unresolved: {'; '.join(empty)}. This is not a collapse." if empty else None

    def answer(self) -> list[str]:
        counts, lost = self.samples, ", ".join(self.lost)
        sentences = [
            *self._governing_in_words(),
            f"Of {counts.total} sample{'s' * (counts.total != 1)} ({self.label}), {counts.stood} survived "
            f"the loss of {lost}, {counts.collapsed} collapsed, {counts.failed_in_earthquake} failed in the "
            f"earthquake and {counts.unresolved} are unresolved.",
        ]
        if self.total_failure and self.total_failure_intact:
            sentences.append(
                f"The total probability of failure is {_probability(self.total_failure)} without {lost}, and "
                f"{_probability(self.total_failure_intact)} intact. Failure is a capacity below D + L, "
                f"whereas a sample survives if it carries {self._gravity}."
            )
        which = "the samples that survived the earthquake" if self.pga else "the samples"
        if self.intact.load_factor and self.damaged.load_factor:
            sentences += [
                f"Intact, {which} carry on average αu = {self.intact.load_factor.mean:.2f} times "
                f"the full load (D + L){_beta(self.intact)}.",
                f"Without {lost} they carry αr = {self.damaged.load_factor.mean:.2f} times "
                f"{self._gravity}{_beta(self.damaged)}.",
            ]
        if self.index is not None:
            verdict = (
                "below 1, so the verdict is collapse"
                if self.index < 1
                else "a value below 1 would mean collapse"
            )
            sentences.append(
                f"The robustness index is {self.index:.2f}{_interval(self.index_interval)}; {verdict}."
            )
        elif self.reason:
            sentences.append(self.reason)
        if self.bearings is not None:
            ties = self.bearings["ties"].iloc[0].replace(" ", ", ")
            sentences.append(
                f"The bearing most likely to be lost is {self.weakest_bearing}"
                + f", tied by symmetry with {ties}" * bool(ties)
                + ". The loss of another may be worse."
            )
        sentences += [
            f"{each.label.capitalize()}: the total probability of failure is "
            f"{_probability(each.total_failure)}."
            for each in self.scenarios[1:]
            if each.total_failure
        ]
        return [*sentences, *not_watched_in_words(self.not_watched)]

    def _governing_in_words(self) -> list[str]:
        stages = {
            "damaged": f"after the loss of {', '.join(self.lost)}",
            "intact": "of the intact frame",
            "earthquake": "in the earthquake",
        }
        return [
            f"Governing limit state {words}: "
            + ", ".join(f"{name} in {count} sample{'s' * (count != 1)}" for name, count in counts)
            + "."
            for stage, words in stages.items()
            if (counts := by_count(self.limit_states, stage))
        ]


def _interval(interval: tuple[float, float] | None, style: str = ".2f") -> str:
    if interval is None:
        return ""
    low, high = (format(end, style) if np.isfinite(end) else "unbounded" for end in interval)
    return f" (95 % interval {low} to {high})"


def _probability(probability: Probability) -> str:
    if probability.interval and probability.interval[0] < 1e-6:
        return f"below {probability.interval[1]:.2g} (at 95 % confidence)"
    return f"{probability.value:.2g}{_interval(probability.interval, '.2g')}"


def _beta(found: CapacityReliability) -> str:
    return "" if found.beta is None else f", and β is {found.beta:.2f}{_interval(found.beta_interval)}"


def scenario_table(scenarios: tuple[Scenario, ...]) -> pd.DataFrame:
    def with_ends(name: str, value: float | None, interval: tuple[float, float] | None) -> dict[str, float]:
        low, high = interval or (np.nan, np.nan)
        return {name: np.nan if value is None else value, f"{name}_low": low, f"{name}_high": high}

    def probability(name: str, found: Probability | None) -> dict[str, float]:
        return with_ends(name, found.value, found.interval) if found else with_ends(name, None, None)

    rows = [
        {
            "randomness": each.randomness,
            "pga": each.pga or np.nan,
            **vars(each.samples),
            **with_ends("beta_intact", each.intact.beta, each.intact.beta_interval),
            **with_ends("beta_damaged", each.damaged.beta, each.damaged.beta_interval),
            **with_ends("index", each.index, each.index_interval),
            **probability("total_failure", each.total_failure),
        }
        for each in scenarios
    ]
    return table(rows, pga="g")
