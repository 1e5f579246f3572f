"""Pushes a frame sideways, under displacement control at the roof."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from isobase._core import Array
from isobase.analyses.collapse.outcomes import JUMPED, SURVIVED, JumpWatch, RunOutcome, not_converged
from isobase.analyses.collapse.watch import LimitWatch, envelope, share_to_limit
from isobase.engine import DisplacementControl, LoadControl, Solver, Stepper, ops
from isobase.models.frame.state import FrameState
from isobase.models.frame.structure import FrameStructure

_TARGET_TOLERANCE = 0.002  # of the target
_PAST_PEAK = 0.02  # a smaller decrease of the base shear may be only the cover spalling
BEYOND_PEAK = RunOutcome(
    "failed-in-earthquake", "the target lies beyond the peak of the capacity curve", "lateral capacity"
)
_REVERSAL = 1e-3  # m at the roof
_MAX_STEPS = 5000  # in one leg


@dataclass(frozen=True)
class Target:
    """A displacement from the position under gravity, positive along the push."""

    of: Literal["isolator", "roof"]
    displacement: float


@dataclass(frozen=True)
class Path:
    """A row for each step. Floors and shears are positive along the push; bearings are along x, y and z."""

    floors: Array
    bearing_displacements: Array
    bearing_forces: Array
    base_shear: Array

    @property
    def roof(self) -> Array:
        return self.floors[:, -1]

    @property
    def isolator(self) -> Array:
        return self.floors[:, 0]

    def bearing_peaks(self) -> dict[str, Array]:
        """The demands that `BearingLimits.check` takes."""
        axial = self.bearing_forces[:, :, 2]
        return {
            "displacement": np.linalg.norm(self.bearing_displacements[:, :, :2], axis=2).max(axis=0),
            "tension": np.maximum(axial.max(axis=0), 0.0),
            "compression": np.maximum(-axial.min(axis=0), 0.0),
        }

    def until(self, row: int) -> "Path":
        return Path(*(getattr(self, field.name)[: row + 1] for field in dataclasses.fields(self)))


def under_displacement_control(solver: Solver) -> Solver:
    """Krylov's acceleration ignores the changing load factor, and past a peak the stiffness is indefinite."""
    return dataclasses.replace(solver, system=("BandGeneral",), algorithm=("Newton",))


class Push:
    """One lateral load pattern on a frame. `shares` of the base shear act on the floors, from the lowest.

    `utilisation` is the peak so far.
    """

    def __init__(self, structure: FrameStructure, watch: LimitWatch, shares: Sequence[float]) -> None:
        self._structure, self._watch = structure, watch
        axis, self._sign = watch.options._axis, watch.options._sign
        structure.domain.pattern()
        for floor, share in zip(structure.floors, shares, strict=True):
            per_mass = self._sign * share * structure.layout.weight / floor.mass
            for node, mass in floor.masses.items():
                ops.load(node, *(per_mass * mass * (dof == axis) for dof in range(6)))
        self._solver = under_displacement_control(structure.solver)
        control = DisplacementControl(structure.roof_centre, axis + 1)
        self._stepper = Stepper(control, self._solver, "pushover")
        state = structure.state()
        self._at_rest, self._jumps = state.floor_displacements[:, axis], JumpWatch(structure, state)
        self._rows: list[tuple[Array, Array, Array, float]] = []
        self.utilisation = self._reading = watch.read(state)
        self._record(state)

    @property
    def path(self) -> Path:
        return Path(*(np.array(column) for column in zip(*self._rows, strict=True)))

    def to(self, target: Target, cycles: int = 0) -> RunOutcome:
        floor = 0 if target.of == "isolator" else -1
        for way in (1, *(-1, 1) * cycles):
            if (status := self._leg(floor, way * target.displacement)) != SURVIVED:
                return status
        return SURVIVED

    def release(self) -> RunOutcome:
        """Take the lateral load off."""
        # Bearings with k2 = 0 have no stiffness to unload against until their motion has reversed.
        if not self._stepper.advance(-self._sign * _REVERSAL):
            return not_converged("in releasing the lateral load", self._stepper)
        stepper, steps = Stepper(LoadControl(), self._solver, "release of the lateral load"), 5
        size = -ops.getTime() / steps
        for _ in range(steps):
            converged = stepper.advance(size)
            if failure := self._check(self._structure.state()):
                return failure
            if not converged:
                return not_converged("in releasing the lateral load", stepper)
        return SURVIVED

    def _record(self, state: FrameState) -> None:
        floors = self._sign * (state.floor_displacements[:, self._watch.options._axis] - self._at_rest)
        shear = ops.getTime() * self._structure.layout.weight
        self._rows.append((floors, state.bearing_displacements, state.bearing_forces, shear))

    def _check(self, state: FrameState) -> RunOutcome | None:
        self._reading = self._watch.read(state)
        self.utilisation = envelope(self.utilisation, self._reading)
        collapse = self._watch.collapse(self._reading)
        return collapse and collapse.as_("failed-in-earthquake", "in the pushover")

    def _leg(self, floor: int, goal: float) -> RunOutcome:
        structure, fidelity = self._structure, self._structure.fidelity
        heights = np.diff([each.height for each in structure.floors])
        way = math.copysign(1.0, goal - self._rows[-1][0][floor])
        step = min(fidelity.push_step, 4 * fidelity.drift_step * heights.min())
        peak_shear, roof_ratio = -math.inf, 1.0
        for _ in range(_MAX_STEPS):
            before, used_before = self._rows[-1][0], self._watch.counted(self._reading)
            remaining = way * (goal - before[floor])
            if remaining <= _TARGET_TOLERANCE * abs(goal):
                noise = max(1e-4 * abs(peak_shear), self._solver.force_tolerance)
                return BEYOND_PEAK if way * self._rows[-1][3] < peak_shear - noise else SURVIVED
            size = min(step, remaining * roof_ratio)
            converged = self._stepper.advance(way * self._sign * size)
            state = structure.state()
            if self._jumps.jumped(state):
                return JUMPED
            self._record(state)
            shear = way * self._rows[-1][3]
            if failure := self._check(state):
                return failure
            if peak_shear > 0 and shear < (1 - _PAST_PEAK) * peak_shear:
                return BEYOND_PEAK
            if not converged:
                where = f"in the pushover, at a roof displacement of {before[-1] * 1e3:.0f} mm"
                return not_converged(where, self._stepper)
            peak_shear, moved = max(peak_shear, shear), self._rows[-1][0] - before
            drift = float(np.abs(np.diff(moved) / heights).max())
            step = min(fidelity.push_step, 2 * step, size * fidelity.drift_step / max(drift, 1e-12))
            used = self._watch.counted(self._reading)
            step = min(step, size * share_to_limit(used_before, used, fidelity.limit_step))
            # The roof moves more than the isolators, so a step of what remains stops short. Their ratio
            # decreases when the bearings yield, so it is trusted only after such a step.
            gained = max(way * moved[floor], 1e-3 * size)
            roof_ratio = size / gained if size >= remaining else 1.0
        return not_converged(f"after {_MAX_STEPS} steps of the pushover")
