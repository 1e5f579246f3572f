"""Vertical incremental dynamic analysis: the gravity load at which a frame collapses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from isobase._core import pd
from isobase._core.fields import shown, table, unlisted
from isobase._core.warnings import warn
from isobase.analyses.collapse.limit_states import drop_limits
from isobase.analyses.collapse.options import BearingNames, CurvePoints, RemovalOptions, TargetOptions
from isobase.analyses.collapse.outcomes import SURVIVED
from isobase.analyses.collapse.shapes import Shape
from isobase.analyses.collapse.single_run import (
    FrameAnalysis,
    LimitStateResult,
    PushoverPoint,
    find_target,
    lost_bearings,
    review_pushover,
)
from isobase.analyses.collapse.stages.capacity import Capacities, Capacity
from isobase.analyses.collapse.stages.search import on_plateau
from isobase.analyses.collapse.verdict import verdict_fields
from isobase.analyses.collapse.watch import LimitWatch
from isobase.models.base import Model
from isobase.models.frame.layout import FrameLayout
from isobase.postproc.bearings.limits import BearingLimits

if TYPE_CHECKING:
    from isobase.batch import Runner


@dataclass(frozen=True, kw_only=True, eq=False)
class VerticalIDAResult(LimitStateResult):
    """`load_factor` is αr, on D + 0.25L, if bearings were lost, and αu, on D + L, if none were.

    `gravity_load_factor` is either one on D + 0.25L, as the `curve` is. From 1 up, the frame "stood".
    """

    lost: tuple[str, ...]
    load_factor: float | None = shown(default=None)
    gravity_load_factor: float | None = shown(default=None)
    drop_limit: float | None = shown("mm", default=None)
    pushover: PushoverPoint | None = None
    curve: pd.DataFrame | None = None
    limits: pd.DataFrame | None = None
    shape: Shape | None = unlisted(default=None)

    def answer(self) -> list[str]:
        if self.gravity_load_factor is None:
            return [*self._cut_short(), *self._limit_states_in_words()]
        subject = f"Losing {', '.join(self.lost)}, the frame" if self.lost else "The intact frame"
        pushed = f", {self.pushover.in_words()}," if self.pushover else ""
        sentences = [
            f"{subject}{pushed} stands up to {self.gravity_load_factor:.2f} times gravity. The "
            f"governing limit state is {self.limit_state}: {self.criterion}."
        ]
        if not self.lost:
            sentences.append(f"On the full dead and live load that is αu = {self.load_factor:.2f}.")
        if self.outcome == "collapsed":
            sentences.append("That is less than the load it has to carry.")
        return [*sentences, *self._limit_states_in_words()]


class VerticalIDA(FrameAnalysis[VerticalIDAResult], TargetOptions, RemovalOptions):
    """Finds the multiple of gravity at which the frame collapses on losing `bearing`, or intact without one.

    `curve_points` adds that many points to the curve, below those that the search visits.
    """

    kind: ClassVar[str] = "vertical-ida"

    bearing: BearingNames | None = None
    curve_points: CurvePoints = 0
    limits: BearingLimits = BearingLimits()

    def check(self, model: Model) -> None:
        if self._lost(model) and self._has_earthquake:
            self._check_shear_is_taken_up(model, self)
        super().check(model)

    def _lost(self, model: Model) -> tuple[str, ...]:
        return () if self.bearing is None else lost_bearings(self._frame(model), self.bearing)

    def _assumptions(self) -> list[str]:
        removal = self._removal_in_words(earthquake=self._has_earthquake) if self.bearing else []
        return [*self._earthquake_in_words(), *removal, *self._criteria_in_words(), self.limits.describe()]

    def _warn_of_trials(self, capacity: Capacity, factor: float) -> None:
        if unresolved := [each for each in capacity.trials if each.status.outcome == "unresolved"]:
            warn(f"{len(unresolved)} trials on the curve are unresolved. The answer rests on the others.")
        name = str(capacity.status.limit_state)
        if factor and (far := on_plateau(capacity.trials, factor, name)):
            warn(
                f"The load factor is uncertain, because {name} depends little on gravity here: its "
                f"utilisation is 1 at {factor:.2f} and {far.guides[name]:.2f} at {far.load_factor:.2f}."
                + (" Check it with shortcuts = false." if self.shortcuts else "")
            )

    def _run(self, model: Model, runner: Runner | None) -> VerticalIDAResult:
        frame, lost = self._frame(model), self._lost(model)
        layout, (status, target, _) = FrameLayout(frame), find_target(frame, self, lost)
        capacity, found = Capacity(None, status), dict[str, Any]()
        if status == SURVIVED:
            capacities = Capacities(frame, self, target, lost)
            found["limits"] = review_pushover(capacities.preload, self.limits)
            found["pushover"] = PushoverPoint.of(capacities.preload)
            capacity = capacities.damaged(more_points=self.curve_points) if lost else capacities.intact()
        if capacity.trials:
            found["curve"] = table(capacity.curve(), peak_drop="mm")
        if (factor := capacity.load_factor) is not None:
            found |= {
                "gravity_load_factor": factor,
                "load_factor": factor * (1 if lost else layout.gravity_share),
            }
            self._warn_of_trials(capacity, factor)
        if lost:
            found["drop_limit"] = float(drop_limits(layout, lost, self.drop_limit).min())
        if (shape := capacity.shape()) is not None:
            found["shape"] = Shape(frame, shape, lost)
        watch, after_loss = LimitWatch(layout, self, lost), bool(lost and capacity.trials)
        found |= verdict_fields(watch, capacity.status, capacity.utilisation, after_loss=after_loss)
        return VerticalIDAResult(weight=layout.weight, lost=lost, **found)
