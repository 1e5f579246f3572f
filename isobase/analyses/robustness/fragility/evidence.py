"""The batches behind a fragility. Nothing here depends on the study's PGA, so every PGA reuses them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from isobase import batch
from isobase._core import Array, passing_on, warn
from isobase.analyses.collapse.options import RemovalOptions
from isobase.analyses.collapse.outcomes import RunOutcome
from isobase.analyses.robustness.fragility.floor import CapacityAtRest
from isobase.analyses.robustness.fragility.frames import STATES, FrameCase, find_critical, is_resolved
from isobase.analyses.robustness.fragility.intensities import (
    HIGHEST_PGA,
    IntensityCase,
    ReducedFrame,
    find_intensities,
)
from isobase.analyses.robustness.fragility.regression import Scatter
from isobase.analyses.robustness.samples import Sample, answers, at_rest, run_capacities
from isobase.analyses.robustness.sampling import with_factors
from isobase.analyses.robustness.work import Data
from isobase.batch.fingerprint import fingerprint
from isobase.batch.local import in_worker
from isobase.errors import InputError
from isobase.models import IsolatedFrame
from isobase.models.frame.layout import FrameLayout
from isobase.motions import Record
from isobase.postproc.fragility.bounds import CollapseBounds

_PAIRS_IN_A_CASE = 250  # enough lanes to outweigh Python's cost for each step


@dataclass(frozen=True)
class FragilityPlan:
    """`samples` are the frames with no earthquake; their capacities are run unless they have been already."""

    frame: IsolatedFrame
    scatter: Scatter
    samples: Sequence[Sample]
    records: Sequence[Record]
    options: RemovalOptions
    lost: tuple[str, ...]


@dataclass
class Evidence:
    """By state, but for `critical`, which has each frame's answer by state, and the `checks` in OpenSees."""

    at_rest: dict[str, CapacityAtRest]
    at_design_point: dict[str, float]
    critical: list[Data] = field(default_factory=list)
    bounds: dict[str, CollapseBounds] = field(default_factory=dict)
    checks: list[Data] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


# The cases of a [sweep] have no store of their own, so a worker keeps its last evidence for the next PGA.
_last_in_worker: dict[str, tuple[Evidence, list[str]]] = {}


def gather(plan: FragilityPlan, runner: batch.Runner) -> Evidence:
    if not in_worker():
        return _gather(plan, runner)
    frames, digests = [each.frame for each in plan.samples], [each.digest for each in plan.records]
    key = fingerprint((plan.frame, plan.scatter, frames, digests, plan.options, plan.lost))
    if key not in _last_in_worker:
        with passing_on() as warnings:
            evidence = _gather(plan, runner)
        _last_in_worker.clear()
        if evidence.errors:  # a crash or a time-out may not happen again
            return evidence
        _last_in_worker[key] = evidence, warnings
    evidence, warnings = _last_in_worker[key]
    for text in warnings:
        warn(text)
    return evidence


def _gather(plan: FragilityPlan, runner: batch.Runner) -> Evidence:
    def run_at_rest(samples: Sequence[Sample], label: str) -> None:
        run_capacities(
            runner, [each for each in samples if not each.capacities], plan.options, plan.lost, 0, label
        )

    run_at_rest(plan.samples, "capacities with no earthquake")
    factors = [each.factors for each in plan.samples]
    capacities = {
        state: CapacityAtRest(
            plan.scatter, factors, np.array([_capacity(each, state) for each in plan.samples])
        )
        for state in STATES
    }
    points = {state: found for state in STATES if (found := _design_point(plan, capacities[state]))}
    run_at_rest(list(points.values()), "design points")
    evidence = Evidence(capacities, {s: _capacity(points[s], s) if s in points else math.nan for s in STATES})
    if plan.records:
        cases = [FrameCase(each.frame, plan.options, plan.lost, _failures(each)) for each in plan.samples]
        for answer in answers(runner, find_critical, cases, "critical displacements"):
            unknown = {**answer, "lower": [0.0] * 2, "upper": [math.inf] * 2, "isolator_share": math.nan}
            evidence.critical.append(dict.fromkeys(STATES, unknown) if "crashed" in answer else answer)
            evidence.errors += [answer["criterion"]] if "crashed" in answer else []
        _add_intensities(evidence, plan, runner)
    return evidence


def _capacity(sample: Sample, state: str) -> float:
    """Over D + L. A frame that fails under half of the gravity that it carried before has none."""
    if not sample.survived:
        return math.nan if sample.outcome == "unresolved" else 0.0
    return float(sample.capacities[state]["load_factor"] * FrameLayout(sample.frame).gravity_share)


def _failures(sample: Sample) -> dict[str, RunOutcome | None]:
    def failure(found: Mapping[str, str]) -> RunOutcome:
        return RunOutcome("collapsed", found["criterion"], found["limit_state"], found["location"])

    known = [state for state in STATES if sample.survived]
    return {s: failure(sample.capacities[s]) if _capacity(sample, s) <= 1 else None for s in known}


def _design_point(plan: FragilityPlan, capacity: CapacityAtRest) -> Sample | None:
    try:
        factors = capacity.design_point()
        return at_rest(0, with_factors(plan.frame, factors), factors) if factors else None
    except InputError:  # no valid frame; the floor then says that it is not checked
        return None


def _reduced_frames(number: int, frame: IsolatedFrame, critical: Data) -> list[ReducedFrame]:
    """One for each set of storey springs. The two states share one if one capacity curve serves both."""
    found: dict[bytes, ReducedFrame] = {}
    for index, own in enumerate(critical[state] for state in STATES):
        if "backbones" in own:
            blank = ReducedFrame(number, frame, own["backbones"], np.full((2, 2, 2), np.nan))
            limits = found.setdefault(own["backbones"].tobytes(), blank).limits[index]
            for bound, ends in enumerate((own["lower"], own["upper"])):
                if 0 < min(ends) < math.inf and not (bound and ends == own["lower"]):
                    limits[bound] = ends
    return list(found.values())


def _add_intensities(evidence: Evidence, plan: FragilityPlan, runner: batch.Runner) -> None:
    reduced = [
        each
        for number, (sample, critical) in enumerate(zip(plan.samples, evidence.critical, strict=True))
        for each in _reduced_frames(number, sample.frame, critical)
    ]
    # Records of like length go together, since a case lasts as long as its longest.
    by_length = sorted(enumerate(plan.records), key=lambda each: each[1].duration)
    pairs = [(each, index, record) for index, record in by_length for each in reduced]
    count = min(len(pairs), max(2, math.ceil(len(pairs) / _PAIRS_IN_A_CASE)))
    cuts = np.linspace(0, len(pairs), count + 1).astype(int)
    cases = [IntensityCase(tuple(pairs[a:b]), plan.options._axis) for a, b in itertools.pairwise(cuts)]
    pga = np.full((len(plan.samples), len(plan.records), 2, 2), np.nan)
    for case, answer in zip(
        cases, answers(runner, find_intensities, cases, "collapse intensities"), strict=True
    ):
        if "crashed" in answer:
            evidence.errors.append(answer["criterion"])
            continue
        for (each, record, _), found in zip(case.pairs, answer["pga"], strict=True):
            pga[each.sample, record] = np.fmin(pga[each.sample, record], found)
        for check in answer["checks"]:
            each, record, _ = case.pairs[check["pair"]]
            found = {
                "sample": each.sample,
                "record": record,
                "pga": answer["pga"][check["pair"], check["state"], 0],
            }
            evidence.checks.append(
                {**found, "state": STATES[check["state"]], "utilisation": check["utilisation"]}
            )
    for index, state in enumerate(STATES):
        evidence.bounds[state] = _bounds([each[state] for each in evidence.critical], pga[:, :, index])


def _bounds(critical: Sequence[Data], pga: Array) -> CollapseBounds:
    """`pga` is [frame, record, bound], and NaN where it was not wanted or not found."""
    is_settled = np.array([[is_resolved(each)] for each in critical])
    fails_at_rest = np.array([[not any(each["upper"])] for each in critical])
    lower = np.where(fails_at_rest, 0.0, pga[..., 0])
    upper = np.where(is_settled, lower, pga[..., 1])
    unresolved = np.isnan(lower) | (~is_settled & np.isfinite(lower))
    lower = np.minimum(np.nan_to_num(lower, nan=0.0, posinf=np.inf), HIGHEST_PGA)
    return CollapseBounds(
        lower, np.maximum(np.nan_to_num(upper, nan=np.inf, posinf=np.inf), lower), unresolved
    )
