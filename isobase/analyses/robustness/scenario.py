"""The statistics of one mode of randomness at one PGA."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from isobase._core import shown
from isobase.analyses.robustness.governing import LimitStateCounts, by_count, count_limit_states
from isobase.analyses.robustness.samples import Randomness, Sample
from isobase.models.frame.layout import FrameLayout
from isobase.postproc import BearingLimits, robustness_estimate
from isobase.postproc.statistics.fourth_moment import Reliability
from isobase.postproc.statistics.intervals import Probability
from isobase.units import g

RANDOMNESS_IN_WORDS = {
    "both": "random structure and record",
    "structure": "random structure under one record",
    "records": "one structure under every record",
    "no-earthquake": "random structure, no earthquake",
}


@dataclass(frozen=True, kw_only=True)
class Counts:
    """The samples by outcome."""

    total: int
    """All samples: the sum of the four outcomes."""
    stood: int
    """Those that survive the bearing loss under the gravity load (D + 0.25L)."""
    collapsed: int
    """Those whose damaged capacity is below the gravity load."""
    failed_in_earthquake: int
    """Those that reach a limit state or their lateral capacity before the pushover's target."""
    unresolved: int
    """Those whose solver failed, crashed or timed out. They enter no statistic."""
    past_bearing_limit: int
    """Those, of any outcome, in which a bearing exceeds its design displacement limit in the earthquake."""


@dataclass(frozen=True, kw_only=True)
class Spread:
    """The statistics of a load factor over the samples."""

    mean: float = shown()
    """The mean."""
    std: float | None = shown()
    """The sample standard deviation. None for a single sample."""
    min: float = shown()
    """The smallest value."""
    max: float = shown()
    """The largest value."""


@dataclass(frozen=True, kw_only=True)
class CapacityReliability(Reliability):
    """The reliability of Z = capacity/(D + L) − 1, among the samples that survived the earthquake."""

    load_factor: Spread | None = None
    """Their capacities: αu, on D + L, if intact, and αr, on D + 0.25L, if damaged. None if there are no such
    samples."""


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The statistics of one kind of randomness at one PGA."""

    randomness: Randomness
    """What is random: "both", "structure", "records" or "no-earthquake"."""
    pga: float | None = shown("g")
    """The peak ground acceleration of the records. None with no earthquake."""
    samples: Counts
    """The number of samples with each outcome."""
    intact: CapacityReliability
    """The capacity of the intact frame, and its reliability index βu."""
    damaged: CapacityReliability
    """The capacity after the bearing loss, and its reliability index βr."""
    index: float | None = shown(default=None)
    """The robustness index Iβ = βu/(βu − βr). Shi and Du take a value below 1 as collapse. None if βr ≥ βu,
    or a β is missing."""
    index_interval: tuple[float, float] | None = shown(default=None)
    """Its 95 % bootstrap interval. The upper end may be infinite."""
    earthquake_failure: Probability | None = None
    """Pe, the share of the resolved samples that failed in the earthquake."""
    total_failure: Probability | None = None
    """The total probability of failure with the bearing lost, Pe + (1 − Pe)·Pf. Pf is that of a capacity
    below D + L."""
    total_failure_intact: Probability | None = None
    """The same for the intact frame."""
    reason: str | None = None
    """Why there is no index. None if there is one."""
    limit_state: str | None = None
    """The limit state that governs the damaged capacity in the most samples."""
    limit_states: Mapping[str, LimitStateCounts] = field(default_factory=dict, hash=False)
    """By limit state: how many samples it governs, and its mean utilisation."""

    @property
    def label(self) -> str:
        return RANDOMNESS_IN_WORDS[self.randomness] + (f" at {self.pga / g:.3g} g" if self.pga else "")


def sample_key(sample: Sample) -> dict[str, Any]:
    return {"randomness": sample.randomness, "pga": sample.pga or np.nan, "sample": sample.number}


def sample_row(sample: Sample, limits: BearingLimits) -> dict[str, Any]:
    """αu is on D + L and αr on the gravity load; each Z is capacity over D + L, less one."""
    layout, demand = FrameLayout(sample.frame), sample.demand
    intact, damaged = (sample.capacities.get(state, {}) for state in ("intact", "damaged"))
    alpha_u = intact.get("load_factor", np.nan) * layout.gravity_share
    alpha_r = damaged.get("load_factor", np.nan)
    allowed = [limits.displacement_limit(each.capacities()) for each in layout.bearings.values()]
    return {
        **sample_key(sample),
        "record": sample.record.name if sample.record else "",
        "outcome": sample.outcome,
        "isolator_displacement": demand.get("isolator_displacement", np.nan),
        "roof_displacement": demand.get("roof_displacement", np.nan),
        "past_bearing_limit": "bearings" in demand
        and bool((demand["bearings"]["displacement"] > allowed).any()),
        "intact_load_factor": alpha_u,
        "damaged_load_factor": alpha_r,
        "z_intact": alpha_u - 1,
        "z_damaged": alpha_r * layout.gravity_share - 1,
        "criterion": sample.criterion,
        "intact_criterion": intact.get("criterion", ""),
        "weight": layout.weight,
        **{f"factor_on_{key}": factor for key, factor in sample.factors.items()},
        **dict(zip(("limit_state", "location"), sample.limit_state, strict=True)),
        **{f"intact_{key}": intact.get(key, "") for key in ("limit_state", "location")},
        "peak_bar_strain": damaged.get("peak_bar_strain") or np.nan,
        **{
            f"{state}_utilisation_{name.replace(' ', '_')}": used
            for state, capacity in (("intact", intact), ("damaged", damaged))
            for name, used in capacity.get("utilisation", {}).items()
        },
    }


def summarise(
    samples: Sequence[Sample], rows: Sequence[dict[str, Any]], seed: int
) -> tuple[Scenario, list[str]]:
    """The scenario of these samples, and its warnings."""
    outcomes = Counter(each.outcome.replace("-", "_") for each in samples)
    counts = Counts(
        total=len(samples),
        past_bearing_limit=sum(row["past_bearing_limit"] for row in rows),
        **{name: outcomes[name] for name in ("stood", "collapsed", "failed_in_earthquake", "unresolved")},
    )
    known: dict[str, Any] = {"randomness": samples[0].randomness, "pga": samples[0].pga, "samples": counts}
    warnings = _count_warnings(samples, counts)
    if counts.unresolved == counts.total:
        nothing = CapacityReliability(reason="Every sample is unresolved.")
        return Scenario(**known, intact=nothing, damaged=nothing, reason=nothing.reason), warnings
    survivors = [row for each, row in zip(samples, rows, strict=True) if each.survived]
    z_intact, z_damaged = ([row[key] for row in survivors] for key in ("z_intact", "z_damaged"))
    estimate = robustness_estimate(z_intact, z_damaged, counts.failed_in_earthquake, seed=seed)
    for state in ("intact", "damaged"):
        spread = _spread([row[f"{state}_load_factor"] for row in survivors])
        known[state] = CapacityReliability(**vars(getattr(estimate, state)), load_factor=spread)
    known["limit_states"] = count_limit_states(samples)
    known["limit_state"] = next((name for name, _ in by_count(known["limit_states"], "damaged")), None)
    keys = {each.name for each in fields(Scenario)}
    shared = {name: value for name, value in vars(estimate).items() if name in keys}
    return Scenario(**shared | known), [*warnings, *estimate.warnings]


def _spread(values: Sequence[float]) -> Spread | None:
    if not values:
        return None
    std = float(np.std(values, ddof=1)) if len(values) > 1 else None
    return Spread(mean=float(np.mean(values)), std=std, min=min(values), max=max(values))


def _count_warnings(samples: Sequence[Sample], counts: Counts) -> list[str]:
    warnings = []
    if unresolved := [each for each in samples if each.outcome == "unresolved"]:
        numbers = ", ".join(str(each.number) for each in unresolved[:20]) + ", …" * (len(unresolved) > 20)
        first = (unresolved[0].criterion or "").strip().partition("\n")[0]
        warnings.append(
            f"{counts.unresolved} of {counts.total} samples are unresolved (numbers {numbers}; the first: "
            f"{first}). They count neither as survived nor as collapsed. Had they all failed, the total "
            f"probability of failure would be up to {counts.unresolved / counts.total:.2g} higher."
        )
    if counts.past_bearing_limit:
        warnings.append(
            f"In {counts.past_bearing_limit} of {counts.total} samples a bearing exceeds its displacement "
            "limit in the earthquake. That is a design limit, and alone it is not counted as a failure."
        )
    return warnings
