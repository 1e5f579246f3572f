"""One interface to the two solvers of a rigid block: OpenSees, and its equation solved directly."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from isobase._core import Array, Spec, checks_keys, warn
from isobase.analyses.response.driver import MAX_STEPS, key_at_fault, shake, step_count
from isobase.analyses.response.recorders import Recorder, record
from isobase.engine import ops
from isobase.errors import AnalysisError, InputError, IsobaseError
from isobase.models import RigidBlock
from isobase.models.block.structure import MASS_CENTRE
from isobase.motions.pulses import GroundPulse
from isobase.motions.record_limits import MAX_SAMPLES
from isobase.reference.rocking import BlockEquation, Shaking, solve_motion, solve_peaks
from isobase.reference.rocking.motion_watch import MotionWatch
from isobase.reference.rocking.peak_watch import STEPS_PER_LOOK, PeakWatch
from isobase.reference.rocking.shaking import TOPPLED_ANGLE, BlockMotion
from isobase.units import g

SolverName = Literal["opensees", "direct"]
_IN_PLANE = [0, 2, 4, 6, 8, 10]  # x, z and θ, of six displacements and then six accelerations
_EXPECTED_STEPS = 4000
_SMALL_ROTATION, _NEGLIGIBLE = 0.02, 0.01


def small_rotations_hold(equation: BlockEquation, rotation: float) -> bool:
    """Whether rotations up to this one are small, and the moment of the leaning weight is negligible.

    That moment is set against what the bearings give when they have lifted as far as they would.
    """
    centre = equation.stiffness_centre
    lifted = sum(row.after_yield * (row.x - centre) ** 2 for row in equation.rows)
    _, settled, _ = equation.at_rest()
    pressed = sum(row.compression * (row.x - centre) ** 2 for row in equation.rows)
    at_uplift = min(rotation, -settled / max(abs(row.x - centre) for row in equation.rows))
    restoring = pressed * at_uplift + lifted * (rotation - at_uplift)
    leaning = equation.mass * g * equation.centre_height * rotation
    return bool(rotation <= _SMALL_ROTATION and leaning <= _NEGLIGIBLE * restoring)


def check_pulse(pulse: GroundPulse, usual_dt: float, key: str, given_dt: float | None = None) -> None:
    """Refuse a pulse that is too long to sample. `key` is the one that sets its length."""
    dt = given_dt or usual_dt
    if pulse.length / dt + 2 > MAX_SAMPLES:
        key = key_at_fault(key, pulse.length, given_dt, usual_dt, MAX_SAMPLES - 2)
        raise InputError(
            f"{key}: a pulse of {pulse.length:g} s in steps of {dt:g} s is {pulse.length / dt:,.0f} steps, "
            f"and the limit is {MAX_SAMPLES:,}. Use a shorter pulse or a longer step"
        )


def check_length(case: Shaking, key: str, given_dt: float | None = None) -> None:
    """Refuse a run that is sure to take too many steps. `key` is the one that sets the motion's length."""
    swings = 4 * math.pi / float(case.equation.frequencies()[0])
    if case.end_time:
        key = "end_time"
    elif swings > case.ground_duration and case.dt > case.equation.time_step(explicit=True) / 2:
        key = "model"  # its slowest mode is long beside its stiffest
    length = case.end_time or case.ground_duration + swings
    step_count(length, case.dt, key_at_fault(key, length, given_dt, case.equation.time_step()))


def misses_peak(case: Shaking, motion: BlockMotion, *, large_rotations: bool) -> bool:
    """Whether the free vibration after `end_time` raises a peak. The direct solver follows it."""
    if case.end_time is None or max(motion.peaks) >= TOPPLED_ANGLE:
        return False
    watch = MotionWatch(case, large_rotations=large_rotations)
    if len(motion.time) <= watch.ground_steps or watch.take(_states(motion)):
        return False
    step = min(case.dt, case.equation.time_step(explicit=True))
    endless = dataclasses.replace(case, end_time=None, dt=step)
    watch = MotionWatch(endless, large_rotations=large_rotations)
    try:
        watch.take(_states(solve_motion(endless, large_rotations=large_rotations)))
    except IsobaseError:  # no peak within the limit of steps
        return True
    return watch.grew_after(float(motion.time[-1]))


def _states(motion: BlockMotion) -> Array:
    return np.hstack([motion.displacement, motion.acceleration])


class SolverKeys(Spec):
    """For an analysis of a rigid block to inherit."""

    solver: SolverName = "direct"
    """OpenSees, or the block's equation of motion solved directly, which is faster."""
    large_rotations: bool = True
    """With false, the direct solver takes the equation of Ren et al. as it stands: small rotations, and no
    moment from the leaning weight."""

    @checks_keys
    def _check_geometry(self) -> Self:
        if self.solver == "opensees" and not self.large_rotations:
            raise InputError(
                'large_rotations: OpenSees always follows them. Use solver = "direct" to drop them'
            )
        return self

    def _solver(self) -> "BlockSolver":
        return BlockSolver(self.solver, self.large_rotations)


@dataclass(frozen=True)
class BlockSolver:
    name: SolverName
    large_rotations: bool = True

    @property
    def is_direct(self) -> bool:
        return self.name == "direct"

    def time_step(self, equation: BlockEquation) -> float:
        return equation.time_step(explicit=self.is_direct)

    def shaking(self, block: RigidBlock, pulse: GroundPulse, key: str = "duration") -> Shaking:
        """Refuses a run that is too long, under the `key` that sets the pulse's length."""
        equation = block.equation()
        check_pulse(pulse, self.time_step(equation), key)
        sampled = pulse.record(self.time_step(equation))
        case = Shaking(equation=equation, horizontal=sampled, dt=sampled.dt)
        check_length(case, key)
        return case

    def motion(self, block: RigidBlock, case: Shaking) -> BlockMotion:
        if self.is_direct:
            return solve_motion(case, large_rotations=self.large_rotations)
        return _finite_element_motion(block, case, all_peaks=True)

    def peaks(self, blocks: Sequence[RigidBlock], cases: Sequence[Shaking]) -> Array:
        """Each case's largest rotation towards +x and towards -x, as a row."""
        if self.is_direct:
            return solve_peaks(cases, large_rotations=self.large_rotations)
        motions = (_finite_element_motion(block, case) for block, case in zip(blocks, cases, strict=True))
        return np.array([motion.peaks for motion in motions])

    def warn_if_beyond(self, equation: BlockEquation, rotation: float) -> None:
        if not (self.large_rotations or small_rotations_hold(equation, rotation)):
            warn(
                "The small-rotation equation is used where rotations are not small or the leaning weight's "
                "moment is not negligible, so it may understate the rotation. Set large_rotations = true."
            )

    def describe(self) -> str:
        if not self.is_direct:
            return "Solved in OpenSees, with large rotations, by Newmark's average acceleration."
        geometry = (
            "with large rotations and the moment of the leaning block's weight"
            if self.large_rotations
            else "as in Ren et al.: small rotations, and no moment from the leaning block's weight"
        )
        return f"The three-DOF equation is solved directly by central differences, {geometry}."


def _finite_element_motion(block: RigidBlock, case: Shaking, *, all_peaks: bool = False) -> BlockMotion:
    """Until the rotation has peaked, and with `all_peaks` the forces and accelerations too."""
    structure = block.build()
    structure.apply_gravity()
    centre, base = structure.nodes[MASS_CENTRE], structure.bearings[0].top
    records = {"x": case.horizontal, "z": case.vertical}
    ground = {axis: each.scaled(factor=case.scale) for axis, each in records.items() if each}
    watch, tilt = PeakWatch([case]), ops.nodeDisp(centre, 5)
    others = MotionWatch(case, large_rotations=True)
    waits, longest = all_peaks and others.is_needed, case.end_time or (MAX_STEPS - 1) * case.dt
    recorder = Recorder(
        lambda _: [[*ops.nodeDisp(centre), *ops.nodeAccel(centre), ops.nodeDisp(base, 1)]], _EXPECTED_STEPS
    )

    def is_over(step: int) -> bool:
        rows = recorder.history()
        if not -case.stop_at[1] < rows[-1, 4] - tilt < case.stop_at[0]:
            return True
        if not step or step % STEPS_PER_LOOK:
            return False
        over = watch.over((rows[-STEPS_PER_LOOK:, [4, 12]] - (tilt, 0))[:, :, None])[0]
        unseen = rows[-STEPS_PER_LOOK - (step == STEPS_PER_LOOK) :]
        return bool(over & (not waits or others.take(unseen[:, _IN_PLANE])))

    if not record(shake(structure, ground, case.dt, longest), [recorder], is_over) and case.end_time is None:
        raise AnalysisError(f"the peak was not past after {MAX_STEPS:,} steps. Give an end_time")
    states = recorder.history()[:, _IN_PLANE]
    return BlockMotion(
        time=case.dt * np.arange(len(states), dtype=float),
        displacement=states[:, :3],
        acceleration=states[:, 3:],
        large_rotations=True,
    )
