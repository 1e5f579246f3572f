"""Static pushdown of a damaged frame, and the dynamic capacity that its energy balance gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
import scipy

from isobase._core import pd
from isobase._core.arrays import Array
from isobase._core.fields import shown, table, unlisted
from isobase._core.warnings import warn
from isobase.analyses.collapse.limit_states import drop_limits
from isobase.analyses.collapse.options import BearingNames, Criteria, PushoverOptions, SmallShare
from isobase.analyses.collapse.outcomes import JUMPED, SURVIVED, JumpWatch, RunOutcome, not_converged
from isobase.analyses.collapse.shapes import Shape
from isobase.analyses.collapse.single_run import FrameAnalysis, FrameResult, lost_bearings
from isobase.analyses.collapse.stages.preload import until_resolved
from isobase.analyses.collapse.stages.push import under_displacement_control
from isobase.analyses.collapse.watch import LimitWatch
from isobase.engine import DisplacementControl, LoadControl, Stepper, ops
from isobase.models.base import Model
from isobase.models.frame.build import build_frame
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.state import FrameState
from isobase.models.frame.structure import FrameStructure

if TYPE_CHECKING:
    from isobase.batch import Runner

_MAX_STEPS = 1000
# Where the cover spalls, a long step can land on a state in which other hinges have unloaded.
_SUDDEN_LOSS = 0.03  # of the load
_UNLOADED = RunOutcome(
    "unresolved", "the load fell within one step, in what may be an artefact of the solver"
)
_FIRST_LOAD = 0.02  # of gravity, to see which lost bearing sinks fastest


@dataclass(frozen=True, kw_only=True, eq=False)
class PushdownResult(FrameResult):
    """`load_factor` is the greatest that a sudden loss leaves standing, by the energy balance of Izzuddin and
    others: the mean of the static curve up to a drop. `static_load_factor` is the static curve's peak.
    """

    lost: tuple[str, ...]
    load_factor: float | None = shown(default=None)
    static_load_factor: float | None = shown(default=None)
    drop_limit: float = shown("mm")
    curve: pd.DataFrame
    shape: Shape | None = unlisted(default=None)

    def answer(self) -> list[str]:
        return self._cut_short() or [
            f"Without {', '.join(self.lost)}, the frame carries {self.static_load_factor:.2f} times gravity "
            f"statically, within a drop of {self.drop_limit * 1e3:.0f} mm. By the energy balance it stands a "
            f"sudden loss at {self.load_factor:.2f} times gravity.",
            "Only the drop is judged. A bearing or a column may fail sooner: vertical-ida watches them.",
        ]


class _Curve(NamedTuple):
    structure: FrameStructure
    status: RunOutcome
    load_factors: Array
    drops: Array


class Pushdown(FrameAnalysis[PushdownResult], Criteria):
    """Raises all gravity on the frame without `bearing`, under control of the drop there. No earthquake."""

    kind: ClassVar[str] = "pushdown"

    bearing: BearingNames
    drop_limit: SmallShare = 0.05

    def check(self, model: Model) -> None:
        lost_bearings(self._frame(model), self.bearing)
        super().check(model)

    def _assumptions(self) -> list[str]:
        return [
            "There is no earthquake and no damping. The frame is taken to fall in the shape that it has "
            f"under static load, as far as {self.drop_limit:g} of the shortest span beside a lost "
            "bearing.",
            self._shortcuts_in_words(),
        ]

    def _run(self, model: Model, runner: Runner | None) -> PushdownResult:
        frame = self._frame(model)
        lost = lost_bearings(frame, self.bearing)
        limits = drop_limits(FrameLayout(frame), lost, self.drop_limit)
        structure, status, static, each_drop = until_resolved(
            "pushdown",
            self._fidelity,
            lambda each: self._push_down(build_frame(frame, each, lost), lost, limits),
        )
        governing = int((each_drop[-1] / limits).argmax())
        drops = np.average(each_drop, axis=1, weights=[structure.layout.weight_on([name]) for name in lost])
        work = scipy.integrate.cumulative_trapezoid(static, drops, initial=0)
        dynamic = np.divide(work, drops, out=np.zeros_like(work), where=drops > 0)
        found: dict[str, Any] = {}
        if status == SURVIVED:
            status = RunOutcome(
                "stood" if dynamic.max() >= 1 else "collapsed", "the energy balance, up to the drop limit"
            )
            found = {
                "load_factor": float(dynamic.max()),
                "static_load_factor": float(static.max()),
                "shape": Shape(frame, structure.joint_displacements(), lost),
            }
        return PushdownResult(
            outcome=status.outcome,
            criterion=status.criterion,
            weight=frame.weight,
            lost=lost,
            drop_limit=float(limits[governing]),
            curve=table(
                {
                    "drop": each_drop[:, governing],
                    "static_load_factor": static,
                    "dynamic_load_factor": dynamic,
                },
                drop="mm",
            ),
            **found,
        )

    def _push_down(self, structure: FrameStructure, lost: tuple[str, ...], limits: Array) -> _Curve:
        """The load factor and each drop, step by step, until any drop is at its limit."""
        for name in lost:
            structure.remove_bearing(name)
        structure.open_gravity_pattern("Linear")
        solver, tops = (
            under_displacement_control(structure.solver),
            [structure.joints[name, 0] for name in lost],
        )
        Stepper(LoadControl(), solver, "pushdown").require(_FIRST_LOAD)
        factors, drops, status = [0.0], [np.zeros(len(lost))], SURVIVED
        leader, stepper, jumps = None, None, JumpWatch(FrameState(structure))
        while True:
            factors.append(ops.getTime())
            drops.append(-np.array([ops.nodeDisp(top, 3) for top in tops]))
            used = float((drops[-1] / limits).max())
            if used > 0.999:
                break
            # The line that is sinking fastest leads, as another may stall when a mechanism forms.
            fastest = int(((drops[-1] - drops[-2]) / limits).argmax())
            if stepper is None or fastest != leader:
                leader, stepper = fastest, Stepper(DisplacementControl(tops[fastest], 3), solver, "pushdown")
            # Short at first, where the curve bends.
            share = min(structure.fidelity.pushdown_step * max(used, 1e-3) ** 0.5, 1 - used)
            if len(factors) > _MAX_STEPS or not stepper.advance(-share * limits[fastest]):
                status = not_converged(
                    f"in the pushdown, at a drop of {drops[-1].max() * 1e3:.0f} mm", stepper
                )
                break
            if jumps.jumped(FrameState(structure), may_crush=True):
                status = JUMPED
                break
            if structure.fidelity.distrusts_jumps and ops.getTime() < (1 - _SUDDEN_LOSS) * factors[-1]:
                status = _UNLOADED
                break
        watch = LimitWatch(
            structure.layout,
            PushoverOptions(**{key: getattr(self, key) for key in Criteria.model_fields}),
            lost,
        )
        if status == SURVIVED and (
            collapse := watch.collapse(watch.read(FrameState(structure, factors[-1])))
        ):
            warn(f"Before the drop reached its limit, {collapse.criterion}. Only the drop judges a pushdown.")
        return _Curve(structure, status, np.array(factors), np.array(drops))
