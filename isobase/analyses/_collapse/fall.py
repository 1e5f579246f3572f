"""Takes bearings away at once, and follows the fall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobase._arrays import Array
from isobase.analyses._collapse.options import Falling
from isobase.analyses._collapse.outcomes import JUMPED, STOOD, Ending, JumpWatch, gave_up, sway
from isobase.engine import Stepper, Transient, ops
from isobase.models._frame_layout import FrameLayout
from isobase.models._frame_structure import FrameStructure
from isobase.models._member_elements import cracked_stiffness
from isobase.units import g

# Average acceleration still, but each step starts from where the last velocity leads. Its increments are
# velocities, so it needs a test on forces.
_PREDICTING = Transient(("Newmark", 0.5, 0.25, "-form", "V"))
_STEPS_IN_A_PERIOD = 30
_HOLD = 0.1  # s for which the replaced bearings must leave the frame at rest
_AT_REST = 0.003  # of the drop limit
_LONGEST_FALL = 30.0  # s after the release


@dataclass(frozen=True)
class Fall:
    """`drops` has a column for each lost bearing, and `forces` what each carried (x, y, z).

    `used` is the peak drop over its limit. Past the limit it is an extrapolation, fit only to guide a search.
    `shift` is how far any joint moved when the bearings were replaced by their forces.
    """

    ending: Ending
    times: Array
    drops: Array
    peaks: Array
    used: float
    forces: Array
    shift: float
    shape: Array
    core_strain: float


def drop_limits(layout: FrameLayout, lost: Sequence[str], share: float) -> Array:
    return np.array([share * min(layout.grid.spans_beside(layout.grid.points[name])) for name in lost])


def replace_by_forces(structure: FrameStructure, lost: Sequence[str], *series: object) -> Array:
    """Remove the bearings, and put what they exerted on the frame in a pattern that follows `series`."""
    placed = {each.name: each for each in structure.bearings}
    structure.domain.pattern(*series)  # type: ignore[arg-type]
    forces = np.array([placed[name].force() for name in lost])
    for name in lost:
        ops.load(placed[name].top, *(-force for force in ops.eleForce(placed[name].element)[6:]))
        ops.remove("element", placed[name].element)
    return forces


def follow_fall(structure: FrameStructure, options: Falling, lost: Sequence[str]) -> Fall:
    fidelity, limits = structure.fidelity, drop_limits(structure.layout, lost, options.drop_limit)
    released = _HOLD + options.release_time
    structure.scale_masses(structure.load_factor)
    forces = replace_by_forces(
        structure, lost, "Path", "-time", 0.0, _HOLD, released, "-values", 1.0, 1.0, 0.0, "-useLast"
    )
    tops = [structure.joints[name, 0] for name in lost]
    stepper, shape = (
        Stepper(_PREDICTING if structure.solver.stops_at_balance else Transient(), structure.solver, "fall"),
        structure.joint_displacements(),
    )
    ending = None if stepper.advance(_HOLD) else gave_up("when the bearings were replaced by their forces")
    shift = float(np.abs(structure.joint_displacements() - shape).max())
    if ending is None and shift > _AT_REST * limits.min():
        ending = Ending(
            "unresolved", f"the frame moved {shift * 1e3:.2g} mm before the bearings were released"
        )

    times, drops, speeds = [0.0], [-np.array([ops.nodeDisp(top, 3) for top in tops])], [np.zeros(len(lost))]
    peaks, rebounded, beyond, strain = drops[0], np.zeros(len(lost), dtype=bool), 0.0, 0.0
    watch = JumpWatch(structure)
    shortest = min(fidelity.fall_step, _elastic_period(structure, lost) / _STEPS_IN_A_PERIOD)
    while ending is None:
        converged = stepper.advance(
            _next_step(times[-1], options.release_time, shortest, fidelity.fall_growth)
        )
        times.append(ops.getTime() - _HOLD)
        drops.append(-np.array([ops.nodeDisp(top, 3) for top in tops]))
        speeds.append(np.array([structure.sinking_speed(name) for name in lost]))
        dt, slowing = times[-1] - times[-2], speeds[-2] - speeds[-1]
        turned = (speeds[-2] > 0) & (speeds[-1] <= 0)
        # Where the speed passes zero within the step, or would at its present rate.
        summit = drops[-2] + dt * speeds[-2] ** 2 / (2 * np.maximum(slowing, 1e-12))
        if (drops[-1] / limits).max() > (peaks / limits).max():
            shape, strain = structure.joint_displacements(), structure.worst_core_strain()[0]
        peaks = np.maximum(peaks, np.where(turned, np.maximum(summit, drops[-1]), drops[-1]))
        if times[-1] >= options.release_time * (1 - 1e-6):
            rebounded |= speeds[-1] <= 0
        swayed, criterion = sway(structure, options)
        if watch.jumped():
            ending = JUMPED
        elif (peaks >= limits).any():
            worst = int((peaks / limits).argmax())
            beyond = float(summit[worst] / limits[worst])
            ending = Ending("collapsed", f"the drop at {lost[worst]} reached {limits[worst] * 1e3:.0f} mm")
        elif swayed >= 1:
            ending, beyond = Ending("collapsed", criterion), np.inf
        elif not converged:
            ending = gave_up(f"{times[-1]:.3f} s into the fall, at a drop of {peaks.max() * 1e3:.0f} mm")
        elif rebounded.all() and times[-1] >= fidelity.fall_duration - 1e-9:
            ending = STOOD
        elif times[-1] > options.release_time + _LONGEST_FALL:
            ending = Ending("unresolved", f"the frame was still sinking after {_LONGEST_FALL:g} s")
    used = max(float((peaks / limits).max()), beyond)
    return Fall(ending, np.array(times), np.array(drops), peaks, used, forces, shift, shape, strain)


def _elastic_period(structure: FrameStructure, lost: Sequence[str]) -> float:
    """A lower estimate: the weight above the lost bearings, on beams that are clamped at both ends."""
    layout = structure.layout
    stiffness = layout.frame.concrete.modulus * sum(
        cracked_stiffness(beam.section, is_column=False)
        * beam.section.width
        * (beam.section.depth / beam.length) ** 3
        for beam in layout.beams_around(lost)
    )
    return 2 * math.pi * math.sqrt(structure.load_factor * layout.weight_on(lost) / g / stiffness)


def _next_step(elapsed: float, release_time: float, shortest: float, growth: float) -> float:
    """Steps grow with the time fallen, as the motion slows. One of them ends with the release."""
    step = max(shortest, growth * min(elapsed, 0.5))
    left = release_time - elapsed
    return left if 1e-6 * release_time < left < 1.01 * step else step
