"""What a worker does with one frame: its critical displacements, and the storey springs that reach them."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass

from isobase.analyses.collapse.options import PushoverOptions, RemovalOptions
from isobase.analyses.collapse.outcomes import SURVIVED, RunOutcome
from isobase.analyses.collapse.stages.capacity_curve import CapacityCurve
from isobase.analyses.collapse.stages.critical import (
    CriticalDisplacement,
    critical_displacement,
    displacement_trial,
)
from isobase.analyses.collapse.stages.demand import SeismicDemand, storey_backbones
from isobase.analyses.robustness.work import Data, ended, frame_key
from isobase.models import IsolatedFrame

STATES = ("intact", "damaged")
_DAMAGED_SHARE = 0.75  # of the intact frame's critical displacement; only to start a search
_FALLBACK_GUESS = 0.3  # m


@dataclass(frozen=True)
class FrameCase:
    """`at_rest` has, by state, how the frame fails under D + L with no earthquake: None if it does not, and
    no entry if that is not known.
    """

    frame: IsolatedFrame
    options: RemovalOptions
    lost: tuple[str, ...]
    at_rest: Mapping[str, RunOutcome | None]

    def key(self) -> Data:
        at_rest = {state: status and ended(status) for state, status in self.at_rest.items()}
        return {
            **frame_key(self.frame),
            "options": self.options.inputs(),
            "lost": self.lost,
            "at_rest": at_rest,
        }


def find_critical(case: FrameCase) -> Data:
    """By state: how it ends, and the bounds on the roof's displacement, along the axis and against it."""
    demand = SeismicDemand(case.frame, case.options._as(PushoverOptions))
    first = demand.curve_to(0.0)
    guess = float(first.positive.path.roof[-1]) if isinstance(first, CapacityCurve) else _FALLBACK_GUESS
    answer = {}
    for state in STATES:
        critical = _critical(case, state, guess)
        if 0 < critical.lower < math.inf:
            guess = _DAMAGED_SHARE * critical.lower
        answer[state] = _with_springs(critical, demand)
    return answer


def is_resolved(critical: Data) -> bool:
    """Of one state's answer: whether its bounds meet, both ways."""
    return bool(critical["lower"] == critical["upper"])


def _critical(case: FrameCase, state: str, guess: float) -> CriticalDisplacement:
    run = functools.partial(
        displacement_trial, case.frame, case.options, case.lost, damaged=state == "damaged"
    )
    status = case.at_rest[state] or SURVIVED if state in case.at_rest else run(0.0).status
    if status.outcome == "unresolved":
        return CriticalDisplacement(0.0, math.inf, status)
    return critical_displacement(run, guess) if status == SURVIVED else CriticalDisplacement(0.0, 0.0, status)


def _with_springs(critical: CriticalDisplacement, demand: SeismicDemand) -> Data:
    """A record shakes both ways, so the lateral capacity in either also bounds the displacement."""
    lower, upper, status = [critical.lower] * 2, [critical.upper] * 2, critical.status
    found: Data = {"lower": lower, "upper": upper, "isolator_share": critical.isolator_share}
    if not critical.upper:
        return {**ended(status), **found}
    curve = demand.curve_to(critical.upper)
    if isinstance(curve, RunOutcome):
        unresolved = RunOutcome("unresolved", f"the frame has no capacity curve: {curve.criterion}")
        return {**ended(unresolved), **found, "lower": [0.0] * 2, "upper": [math.inf] * 2}
    for way, branch in enumerate((curve.positive, curve.negative)):
        end = float(branch.path.roof[-1])
        if branch.status != SURVIVED and end < upper[way]:
            if end <= min(lower) or branch.status.outcome == "unresolved":
                status = branch.status
            lower[way] = min(lower[way], end)
            if branch.status.outcome != "unresolved":
                upper[way] = end
    return {**ended(status), **found, "backbones": storey_backbones(curve)}
