"""The sudden loss of bearings."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from isobase._core import pd
from isobase._core.fields import shown, table, unlisted
from isobase.analyses.collapse.limit_states import ColumnCrushing, drop_limits
from isobase.analyses.collapse.options import BearingNames, LoadFactor, RemovalOptions, TargetOptions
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
from isobase.analyses.collapse.stages.capacity import Capacities
from isobase.analyses.collapse.stages.removal import RemovalResponse
from isobase.analyses.collapse.verdict import verdict_fields
from isobase.analyses.collapse.watch import LimitWatch, Utilisation, envelope
from isobase.models.base import Model
from isobase.models.frame.fidelity import FULL, Fidelity
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.model import IsolatedFrame
from isobase.postproc.bearings.limits import BearingLimits

if TYPE_CHECKING:
    from isobase.batch import Runner


@dataclass(frozen=True, kw_only=True, eq=False)
class BearingRemovalResult(LimitStateResult):
    """`peak_drop` is the whole downward displacement above a lost bearing. A collapse cuts it short.

    `replacement_shift` is how far the frame moved when the bearings were replaced by their forces.
    """

    lost: tuple[str, ...]
    load_factor: float = shown()
    peak_drop: float | None = shown("mm", default=None)
    drop_limit: float | None = shown("mm", default=None)
    peak_core_strain: float | None = shown("%", default=None)
    replacement_shift: float | None = shown("mm", default=None)
    pushover: PushoverPoint | None = None
    bearings: pd.DataFrame | None = None
    history: pd.DataFrame | None = None
    limits: pd.DataFrame | None = None
    shape: Shape | None = unlisted(default=None)

    def answer(self) -> list[str]:
        return [*self._outcome_in_words(), *self._limit_states_in_words()]

    def _outcome_in_words(self) -> list[str]:
        state = f"{self.load_factor:g} times gravity" + (
            f", {self.pushover.in_words()}" if self.pushover else ""
        )
        if self._cut_short():
            return self._cut_short()
        if self.peak_drop is None or self.drop_limit is None:
            return [
                f"The frame collapsed before any bearing was lost, on the way to {state}: {self.criterion}."
            ]
        opening = f"At {state}, the frame {self.outcome} when it lost {', '.join(self.lost)}"
        if self.outcome == "collapsed":
            return [f"{opening}: {self.criterion}."]
        return [
            f"{opening}. It dropped {self.peak_drop * 1e3:.1f} mm, against a limit of "
            f"{self.drop_limit * 1e3:.0f} mm."
        ]


class BearingRemoval(FrameAnalysis[BearingRemovalResult], TargetOptions, RemovalOptions):
    """Gravity, a pushover if a target is given, gravity times `load_factor`, then the loss of `bearing`:
    one grid name, or several that go at once.
    """

    kind: ClassVar[str] = "bearing-removal"

    bearing: BearingNames
    load_factor: LoadFactor = 1.0
    limits: BearingLimits = BearingLimits()

    @property
    def _fidelity(self) -> Fidelity:
        """The drop is the answer here, and is five times as sensitive to the step as a capacity is."""
        usual = super()._fidelity
        return dataclasses.replace(
            usual, removal_step=FULL.removal_step, removal_step_growth=usual.removal_step_growth / 2
        )

    def check(self, model: Model) -> None:
        lost_bearings(self._frame(model), self.bearing)
        if self._has_earthquake:
            self._check_shear_is_taken_up(model, self)
        super().check(model)

    def _assumptions(self) -> list[str]:
        removal = self._removal_in_words(earthquake=self._has_earthquake)
        return [*self._earthquake_in_words(), *removal, *self._criteria_in_words(), self.limits.describe()]

    def _run(self, model: Model, runner: Runner | None) -> BearingRemovalResult:
        frame = self._frame(model)
        lost = lost_bearings(frame, self.bearing)
        status, target, _ = find_target(frame, self, lost)
        found: dict[str, Any] = {}
        utilisation: Utilisation = {}
        if status == SURVIVED:
            capacities = Capacities(frame, self, target, lost)
            preload = capacities.preload
            found = {"pushover": PushoverPoint.of(preload), "limits": review_pushover(preload, self.limits)}
            status, utilisation = preload.status, preload.utilisation
        if status == SURVIVED:
            end = capacities.lose_bearings(self.load_factor)
            status, utilisation = end.status, envelope(utilisation, end.utilisation)
            if isinstance(end, RemovalResponse):
                found |= self._describe(end, frame, lost)
        watch = LimitWatch(FrameLayout(frame), self, lost)
        found |= verdict_fields(watch, status, utilisation, after_loss="history" in found)
        return BearingRemovalResult(weight=frame.weight, lost=lost, load_factor=self.load_factor, **found)

    def _describe(self, fall: RemovalResponse, frame: IsolatedFrame, lost: tuple[str, ...]) -> dict[str, Any]:
        limits = drop_limits(FrameLayout(frame), lost, self.drop_limit)
        worst = int((fall.peaks / limits).argmax())
        shear_x, shear_y, tension = fall.forces.T
        bearings = {"name": lost, "compression": -tension, "shear_x": shear_x, "shear_y": shear_y}
        drops = {f"drop_{name}": column for name, column in zip(lost, fall.drops.T, strict=True)}
        history = table({"time": fall.times, **drops}, time="s", **dict.fromkeys(drops, "mm"))
        if fall.status.outcome == "unresolved":  # how far it had fallen by then is no peak
            return {"history": history}
        crushing = fall.utilisation.get(ColumnCrushing.name, [0.0])
        return {
            "peak_drop": float(fall.peaks[worst]),
            "drop_limit": float(limits[worst]),
            "peak_core_strain": self.core_strain_limit * float(max(crushing)),
            "replacement_shift": fall.shift,
            "bearings": table(
                {**bearings, "peak_drop": fall.peaks, "drop_limit": limits},
                compression="kN", shear_x="kN", shear_y="kN", peak_drop="mm", drop_limit="mm",
            ),
            "history": history,
            "shape": Shape(frame, fall.shape, lost),
        }  # fmt: skip
