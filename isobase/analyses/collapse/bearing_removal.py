"""The sudden loss of bearings."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any, ClassVar

from isobase._core import pd
from isobase._core.fields import shown, table, unlisted
from isobase.analyses.collapse.limit_states import ColumnCrushing
from isobase.analyses.collapse.options import BearingNames, LoadFactor
from isobase.analyses.collapse.outcomes import SURVIVED, as_sentence
from isobase.analyses.collapse.shapes import Shape
from isobase.analyses.collapse.single_run import (
    Findings,
    LimitStateResult,
    PushoverPoint,
    RemovalRun,
    Start,
    review_pushover,
)
from isobase.analyses.collapse.stages.capacity import Capacities
from isobase.analyses.collapse.stages.removal import RemovalResponse
from isobase.analyses.collapse.verdict import peak_value
from isobase.analyses.collapse.watch import LimitWatch, envelope
from isobase.models.frame.fidelity import FULL, Fidelity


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
    shape: Shape | None = unlisted(default=None)

    def answer(self) -> list[str]:
        return [*self._outcome_in_words(), *self._limit_states_in_words()]

    def _outcome_in_words(self) -> list[str]:
        if early_end := self._early_end_in_words():
            return early_end
        pushed = f", {self.pushover.in_words()}" if self.pushover else ""
        state, cause = f"{self.load_factor:g} times {self._gravity}{pushed}", as_sentence(self.criterion)
        if self.peak_drop is None or self.drop_limit is None:
            return [f"The frame collapsed before any bearing was lost, on the way to {state}. {cause}"]
        lost = ", ".join(self.lost)
        if self.outcome == "collapsed":
            return [f"At {state}, the frame collapsed after the loss of {lost}. {cause}"]
        return [
            f"At {state}, the frame survived the loss of {lost}. The peak drop is {self.peak_drop * 1e3:.1f} "
            f"mm, and its limit is {self.drop_limit * 1e3:.0f} mm."
        ]


class BearingRemoval(RemovalRun[BearingRemovalResult]):
    """Gravity, a pushover if a target is given, gravity times `load_factor`, then the loss of `bearing`:
    one grid name, or several that go at once.
    """

    kind: ClassVar[str] = "bearing-removal"

    bearing: BearingNames
    load_factor: LoadFactor = 1.0

    @property
    def _fidelity(self) -> Fidelity:
        """The drop is the answer here, and is five times as sensitive to the step as a capacity is."""
        default = super()._fidelity
        growth = default.removal_step_growth / 2
        return dataclasses.replace(default, removal_step=FULL.removal_step, removal_step_growth=growth)

    def _result(self, watch: LimitWatch, **fields: Any) -> BearingRemovalResult:
        return BearingRemovalResult(lost=tuple(watch.lost), load_factor=self.load_factor, **fields)

    def _analyse(self, start: Start) -> Findings:
        capacities = Capacities(start.frame, self, start.target, start.watch.lost)
        preload = capacities.preload
        fields = review_pushover(preload, self.limits)
        if preload.status != SURVIVED:
            return Findings(preload.status, preload.utilisation, fields)
        end = capacities.lose_bearings(self.load_factor)
        if isinstance(end, RemovalResponse):
            fields |= self._describe(end, start)
        return Findings(
            end.status, envelope(preload.utilisation, end.utilisation), fields, "history" in fields
        )

    def _describe(self, response: RemovalResponse, start: Start) -> dict[str, Any]:
        frame, watch, _, _ = start
        lost, limits = tuple(watch.lost), watch.drop.limits
        worst = int((response.peaks / limits).argmax())
        shear_x, shear_y, tension = response.forces.T
        bearings = {"name": lost, "compression": -tension, "shear_x": shear_x, "shear_y": shear_y}
        drops = {f"drop_{name}": column for name, column in zip(lost, response.drops.T, strict=True)}
        history = table({"time": response.times, **drops}, time="s", **dict.fromkeys(drops, "mm"))
        if response.status.outcome == "unresolved":  # the drop so far is not a peak
            return {"history": history}
        return {
            "peak_drop": float(response.peaks[worst]),
            "drop_limit": float(limits[worst]),
            "peak_core_strain": peak_value(watch, response.utilisation, ColumnCrushing.name) or 0.0,
            "replacement_shift": response.shift,
            "bearings": table(
                {**bearings, "peak_drop": response.peaks, "drop_limit": limits},
                compression="kN", shear_x="kN", shear_y="kN", peak_drop="mm", drop_limit="mm",
            ),
            "history": history,
            "shape": Shape(frame, response.shape, lost),
        }  # fmt: skip
