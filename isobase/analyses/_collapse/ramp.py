"""Changes gravity in a slow, damped, transient ramp.

With long steps the ramp is static. Where equilibrium runs out the steps shorten, inertia takes over, and the
frame is followed until it meets a criterion. Load control would stop there, unable to say why.
"""

import dataclasses
import math
from dataclasses import dataclass

from isobase.analyses._collapse.options import Criteria
from isobase.analyses._collapse.outcomes import JUMPED, STOOD, Ending, JumpWatch, gave_up, nearest_collapse
from isobase.engine import Stepper, Transient, ops
from isobase.models._frame_structure import FrameStructure

MAX_LOAD_FACTOR = 100.0
_RATE = 0.02  # of gravity, each second
_DISSIPATIVE = Transient(("Newmark", 1.5, 1.0))
_BOLD_ITERATIONS = 8
_SHORTEST_BOLD_STEP = 0.01  # s; from here down the fallbacks are used
_RESOLUTION = 0.003  # of the load factor, in closing on a criterion
_OVERSHOOT = 0.01  # of the load factor
_OVERSHOT = Ending("unresolved", "a long step of the gravity ramp went far past a criterion")
_MAX_STEPS = 2000


@dataclass(frozen=True)
class Ramp:
    """`points` are load factors with the greatest downward displacement of any joint."""

    ending: Ending
    load_factor: float
    points: tuple[tuple[float, float], ...]


def ramp_gravity(structure: FrameStructure, criteria: Criteria, goal: float) -> Ramp:
    """Take the load factor to `goal`, or as far as the frame stands."""
    start = structure.load_factor
    if goal == start:
        return Ramp(STOOD, start, ())
    rate = math.copysign(_RATE, goal - start)
    structure.open_gravity_pattern("Linear", "-factor", rate)
    solver = dataclasses.replace(structure.solver, first_iterations=_BOLD_ITERATIONS)
    stepper = Stepper(_DISSIPATIVE, solver, "gravity ramp")
    factor, (used, _) = start, nearest_collapse(structure, criteria, start)
    points = [(factor, structure.greatest_drop())]
    ending, wanted = gave_up(f"after {_MAX_STEPS} steps of the gravity ramp"), math.inf
    watch, failed_at = JumpWatch(structure), 0.0
    for _ in range(_MAX_STEPS):
        dt = min(wanted, structure.fidelity.ramp_step * max(factor, 1.0) / _RATE, abs(goal - factor) / _RATE)
        if dt > _SHORTEST_BOLD_STEP:
            if not stepper.venture(dt):
                wanted, failed_at = max(dt / 4, _SHORTEST_BOLD_STEP), ops.getTime() + dt
                continue
        elif not stepper.advance(dt):
            # Some of its halves may have converged, and met a criterion on the way.
            factor = start + rate * ops.getTime()
            used, criterion = nearest_collapse(structure, criteria, factor)
            where = f"in raising gravity, at a load factor of {factor:.3f}"
            ending = Ending("collapsed", criterion) if used >= 1 else gave_up(where)
            break
        before, used_before = factor, used
        factor = start + rate * ops.getTime()
        used, criterion = nearest_collapse(structure, criteria, factor)
        # At the limit load crushing is sudden indeed, and by then the steps are short.
        if watch.jumped(may_crush=abs(factor - before) <= 5 * _RESOLUTION * factor):
            ending = JUMPED
            break
        if used >= 1:
            share = (1 - used_before) / (used - used_before) if used_before < 1 else 0.0
            # Strains quicken as they grow, so the criterion lies between this estimate and the step's end.
            doubt, factor = (1 - share) * (factor - before), before + share * (factor - before)
            points.append((factor, points[-1][1] + share * (structure.greatest_drop() - points[-1][1])))
            overshot = structure.fidelity.distrusts_jumps and doubt > _OVERSHOOT * factor
            ending = _OVERSHOT if overshot else Ending("collapsed", criterion)
            break
        points.append((factor, structure.greatest_drop()))
        if abs(goal - factor) < 1e-9:
            ending, factor = STOOD, goal
            break
        # Go half the way to the criterion at the present pace, which quickens near a limit load.
        half_way = dt * (1 - used) / (2 * max(used - used_before, 1e-12))
        # A failed step costs several good ones, so steps grow only beyond where the last one was to end.
        growth = 2 if ops.getTime() > failed_at - dt / 2 else 1
        wanted = min(growth * dt, max(half_way, _RESOLUTION * factor / _RATE))
    ops.loadConst("-time", 0.0)
    structure.load_factor = factor
    return Ramp(ending, factor, tuple(points))
