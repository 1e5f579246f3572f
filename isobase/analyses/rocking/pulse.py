"""A rigid block under one pulse or one record."""

from __future__ import annotations

import math
from typing import ClassVar, Self

from isobase import batch
from isobase._core import checks_keys, warn
from isobase._core.quantities import Duration, Positive, TimeStep
from isobase.analyses.base import Analysis
from isobase.analyses.rocking.pulse_keys import A_BLOCK, PulseKeys
from isobase.analyses.rocking.pulse_response import STILL_GROWING, response_fields
from isobase.analyses.rocking.pulse_result import PulseResult
from isobase.analyses.rocking.solvers import SolverKeys, SolverName, check_length, check_pulse, misses_peak
from isobase.errors import InputError
from isobase.models import Model, RigidBlock
from isobase.motions.inputs import HorizontalRecordInput, RecordInput, RecordOptions
from isobase.postproc import BearingLimits
from isobase.reference.rocking import Shaking


class Pulse(RecordOptions, SolverKeys, PulseKeys, Analysis[PulseResult]):
    """The response of a rigid block to one pulse or one record along x, after gravity."""

    kind: ClassVar[str] = "pulse"

    solver: SolverName = "opensees"
    """OpenSees, or the block's equation of motion solved directly, which is faster."""
    record: HorizontalRecordInput | None = None
    """A horizontal record, in place of a pulse."""
    vertical_record: RecordInput | None = None
    """A vertical record, positive upwards, that acts with the pulse or the record. Left out, there is
    none."""
    end_time: Positive[Duration] | None = None
    """When the run ends. Left out, it lasts until the peaks are past; an undamped block needs a value. A run
    also ends when the block is on its side."""
    dt: Positive[TimeStep] | None = None
    """The longest time step. The step used divides the pulse, or the record's step. Left out, it is 1/20 of
    the shortest period, or less where the direct solver needs that to be stable."""
    limits: BearingLimits = BearingLimits()
    """The design limits of bearings that have a `diameter` or a `rubber_thickness`. They give warnings."""

    @checks_keys
    def _check_excitation(self) -> Self:
        if self.record is None and not self._has_pulse():
            raise InputError("give a pulse (amplitude and duration), or a record")
        if self.record is not None and (self._has_pulse() or self.shape != "rectangular"):
            raise InputError(
                "give a pulse or a record, not both. To scale a record give its pga; to cut the run, end_time"
            )
        return self

    def check(self, model: Model) -> None:
        key = "record" if self.record else self._length_key
        block = self._needs(model, RigidBlock, A_BLOCK)
        if not self.record:
            check_pulse(self._pulse(block), self._solver().time_step(block.equation()), key, self.dt)
        check_length(self._shaking(block), key, self.dt)

    def _run(self, model: Model, runner: batch.Runner | None) -> PulseResult:
        block, solver = self._needs(model, RigidBlock, A_BLOCK), self._solver()
        case = self._shaking(block)
        self._warn_of_inputs(case)
        motion = solver.motion(block, case)
        solver.warn_if_beyond(case.equation, max(motion.peaks))
        if misses_peak(case, motion, large_rotations=self.large_rotations):
            warn(STILL_GROWING)
        coefficient, ratio = (None, None) if self.record else self._coordinates(block)
        return PulseResult(
            **response_fields(block, case, motion, self.limits),
            excitation=case.horizontal.name,
            peak_ground_acceleration=case.horizontal.pga,
            pulse_duration=None if self.record else self._pulse(block).duration,
            amplitude_coefficient=coefficient,
            frequency_ratio=ratio,
            _method=solver.describe(),
        )

    def _shaking(self, block: RigidBlock) -> Shaking:
        equation, vertical = block.equation(), self.vertical_record
        longest = min(self.dt or self._solver().time_step(equation), vertical.dt if vertical else math.inf)
        horizontal = self.record or self._pulse(block).record(longest)
        dt = horizontal.dt / max(1, math.ceil(horizontal.dt / longest - 1e-6))
        return Shaking(
            equation=equation, horizontal=horizontal, vertical=vertical, dt=dt, end_time=self.end_time
        )

    def _warn_of_inputs(self, case: Shaking) -> None:
        for record in filter(None, (self.record, self.vertical_record)):
            for text in record.warnings:
                warn(text)
        if case.vertical and case.vertical.direction == "horizontal":
            warn(f"{case.vertical.name} is a horizontal component, and is applied vertically.")
        if self.end_time and self.end_time < case.ground_duration - 2 * case.horizontal.dt:
            warn(f"The ground moves until {case.ground_duration:.4g} s, which is after end_time.")
        if not self.end_time and not case.equation.stiffness_damping:
            warn("An undamped block never comes to rest, so a later peak may be higher. Give an end_time.")
        if case.dt > 2 * (accurate := case.equation.time_step()):
            warn(f"Steps of {case.dt:.3g} s are long for this block. It needs about {accurate:.3g} s.")
