"""One interface to the two solvers of a rigid block: OpenSees, and its equation solved directly."""

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from isobase._arrays import Array
from isobase._spec import Spec
from isobase._warnings import warn
from isobase.analyses._shaking import MAX_STEPS, shake, step_count
from isobase.engine import ops
from isobase.errors import AnalysisError, InputError
from isobase.models._block_structure import MASS_CENTRE
from isobase.models._rigid_block import RigidBlock
from isobase.motions._pulses import GroundPulse
from isobase.reference.rocking import BlockEquation, Shaking, solve_motion, solve_peaks
from isobase.reference.rocking._peak_watch import STEPS_PER_LOOK, PeakWatch
from isobase.reference.rocking._shaking import BlockMotion
from isobase.units import g

SolverName = Literal["opensees", "direct"]
_X_Z_ROTATION = [0, 2, 4]
_SMALL_ROTATION, _NEGLIGIBLE = 0.02, 0.01


def paper_equation_holds(equation: BlockEquation, rotation: float) -> bool:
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


def check_length(case: Shaking) -> None:
    """Refuse a run that is sure to take too many steps."""
    least = case.ground_duration + 4 * math.pi / float(case.equation.frequencies()[0])
    step_count(case.end_time or least, case.dt)


class SolverKeys(Spec):
    """For an analysis to inherit. `large_rotations = false` gives the direct solver the paper's equation."""

    solver: SolverName = "direct"
    large_rotations: bool = True

    @model_validator(mode="after")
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

    def shaking(self, block: RigidBlock, pulse: GroundPulse) -> Shaking:
        equation = block.equation()
        record = pulse.record(self.time_step(equation))
        return Shaking(equation=equation, horizontal=record, dt=record.dt)

    def motion(self, block: RigidBlock, case: Shaking) -> BlockMotion:
        if self.is_direct:
            return solve_motion(case, large_rotations=self.large_rotations)
        return _finite_element_motion(block, case)

    def peaks(self, blocks: Sequence[RigidBlock], cases: Sequence[Shaking]) -> Array:
        """Each case's largest rotation towards +x and towards -x, as a row."""
        if self.is_direct:
            return solve_peaks(cases, large_rotations=self.large_rotations)
        motions = (self.motion(block, case) for block, case in zip(blocks, cases, strict=True))
        return np.array([motion.peaks for motion in motions])

    def warn_if_beyond(self, equation: BlockEquation, rotation: float) -> None:
        if not (self.large_rotations or paper_equation_holds(equation, rotation)):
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
        return f"The three-freedom equation is solved directly by central differences, {geometry}."


def _finite_element_motion(block: RigidBlock, case: Shaking) -> BlockMotion:
    structure = block.build()
    structure.apply_gravity()
    centre, base = structure.nodes[MASS_CENTRE], structure.bearings[0].top
    records = {"x": case.horizontal, "z": case.vertical}
    ground = {axis: record.scaled(factor=case.scale) for axis, record in records.items() if record}
    watch, tilt = PeakWatch([case]), ops.nodeDisp(centre, 5)
    history, watched = array("d"), []
    longest = case.end_time or (MAX_STEPS - 1) * case.dt
    for time in shake(structure, ground, case.dt, longest):
        displacement = ops.nodeDisp(centre)
        history.extend(displacement + ops.nodeAccel(centre))
        rotation = displacement[4] - tilt
        if not -case.stop_at[1] < rotation < case.stop_at[0]:
            break
        if time:
            watched.append((rotation, ops.nodeDisp(base, 1)))
        if len(watched) == STEPS_PER_LOOK:
            if watch.over(np.array(watched)[:, :, None])[0]:
                break
            watched.clear()
    else:
        if case.end_time is None:
            raise AnalysisError(f"the peak was not past after {MAX_STEPS:,} steps. Give an end_time")
    states = np.reshape(history, (-1, 2, 6))[:, :, _X_Z_ROTATION]
    return BlockMotion(
        time=case.dt * np.arange(len(states), dtype=float),
        displacement=states[:, 0],
        acceleration=states[:, 1],
        large_rotations=True,
    )
