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

_STEPS_IN_A_PERIOD = 30
_HOLD = 0.1  # s for which the replaced bearings must leave the frame at rest
_AT_REST = 0.003  # of the drop limit
_NO_LATERAL_LOAD = 0.005  # of the weight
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
    motion = _Motion(structure, options, lost)
    structure.scale_masses(structure.load_factor)
    times = (0.0, _HOLD, _HOLD + options.release_time)
    forces = replace_by_forces(structure, lost, "Path", "-time", *times, "-values", 1.0, 1.0, 0.0)
    gamma = 0.5 if structure.layout.frame.elastic else structure.fidelity.fall_gamma
    stepper = Stepper(Transient(("Newmark", gamma, (gamma + 0.5) ** 2 / 4)), structure.solver, "fall")
    ending = None if stepper.advance(_HOLD) else gave_up("when the bearings were replaced by their forces")
    shift = float(np.abs(structure.joint_displacements() - motion.shape).max())
    if ending is None and shift > _AT_REST * motion.limits.min():
        ending = Ending(
            "unresolved", f"the frame moved {shift * 1e3:.2g} mm before the bearings were released"
        )
    while ending is None:
        ending = motion.note(converged=stepper.advance(motion.next_step()))
    history = np.array(motion.times), np.array(motion.drops)
    return Fall(ending, *history, motion.peaks, motion.used, forces, shift, motion.shape, motion.core_strain)


class _Motion:
    """A fall so far. It lasts until every lost bearing's line has rebounded, and the sway has turned too:
    under a lateral load the lost shear sets the whole frame moving, slowly, and that can bring it down.
    """

    def __init__(self, structure: FrameStructure, options: Falling, lost: Sequence[str]) -> None:
        self._structure, self._options, self._lost = structure, options, lost
        self.limits = drop_limits(structure.layout, lost, options.drop_limit)
        self.times, self.drops = [0.0], [self._drops()]
        self.peaks, self.used = self.drops[0], float((self.drops[0] / self.limits).max())
        self.shape, self.core_strain = structure.joint_displacements(), 0.0
        self._speeds, self._rebounded = np.zeros(len(lost)), np.zeros(len(lost), dtype=bool)
        base_shear = sum(each.force()[options._axis] for each in structure.bearings)
        self._swaying = options._sign * base_shear > _NO_LATERAL_LOAD * structure.layout.weight
        self._shortest = min(
            structure.fidelity.fall_step, _elastic_period(structure, lost) / _STEPS_IN_A_PERIOD
        )
        self._watch, self._swayed = JumpWatch(structure), [sway(structure, options)[0]]

    def _drops(self) -> Array:
        return -np.array([ops.nodeDisp(self._structure.joints[name, 0], 3) for name in self._lost])

    def next_step(self) -> float:
        """Steps grow as the fall slows, and shrink if the frame topples. One ends with the release."""
        fidelity, elapsed = self._structure.fidelity, self.times[-1]
        if self._rebounded.all():
            drifted = abs(self._swayed[-1] - self._swayed[-2]) * self._options.drift_limit
            growth = min(2.0, fidelity.drift_step / max(drifted, 1e-12))
            return min(max(growth * (elapsed - self.times[-2]), self._shortest), fidelity.sway_step)
        step = max(self._shortest, fidelity.fall_growth * min(elapsed, 0.5))
        left = self._options.release_time - elapsed
        return left if 1e-6 * self._options.release_time < left < 1.01 * step else step

    def note(self, *, converged: bool) -> Ending | None:
        """Take in a step, and say how the fall has ended, if it has."""
        structure, options = self._structure, self._options
        self.times.append(ops.getTime() - _HOLD)
        self.drops.append(self._drops())
        before, self._speeds = (
            self._speeds,
            -np.array([structure.mean_speed([name], 2) for name in self._lost]),
        )
        # Where the speed passes zero within the step, or would at its present rate.
        slowing = np.maximum(before - self._speeds, 1e-12) / max(self.times[-1] - self.times[-2], 1e-12)
        summit = np.where(self._rebounded, np.inf, self.drops[-2] + before**2 / (2 * slowing))
        turned = (before > 0) & (self._speeds <= 0) & ~self._rebounded
        if (self.drops[-1] / self.limits).max() > self.used:
            self.shape, self.core_strain = structure.joint_displacements(), structure.worst_core_strain()[0]
        self.peaks = np.max([self.peaks, self.drops[-1], np.where(turned, summit, 0.0)], axis=0)
        worst = int((self.peaks / self.limits).argmax())
        self.used = float(self.peaks[worst] / self.limits[worst])
        if self.times[-1] >= options.release_time * (1 - 1e-6):
            self._rebounded |= self._speeds <= 0
        if self._swaying and self._rebounded.all():
            self._swaying = (
                options._sign * structure.mean_speed(structure.layout.grid.points, options._axis) > 0
            )

        swayed, criterion = sway(structure, options)
        self._swayed.append(swayed)
        if self._watch.jumped(may_crush=self._watch.crushing_has_begun):
            return JUMPED
        if self.used >= 1:
            # After the rebound the summit is infinite: the sway did this, and the drop is no guide.
            self.used = max(self.used, float(summit[worst] / self.limits[worst]))
            return Ending(
                "collapsed", f"the drop at {self._lost[worst]} reached {self.limits[worst] * 1e3:.0f} mm"
            )
        if swayed >= 1:
            self.used = math.inf
            return Ending("collapsed", criterion)
        if not converged:
            return gave_up(
                f"{self.times[-1]:.3f} s into the fall, at a drop of {self.peaks.max() * 1e3:.0f} mm"
            )
        if (
            self._rebounded.all()
            and not self._swaying
            and self.times[-1] >= structure.fidelity.fall_duration - 1e-9
        ):
            return STOOD
        if self.times[-1] > options.release_time + _LONGEST_FALL:
            return Ending("unresolved", f"the frame was still moving after {_LONGEST_FALL:g} s")
        return None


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
