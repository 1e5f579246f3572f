"""Pushes a frame sideways, under control of its roof."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from isobase._arrays import Array
from isobase.analyses._collapse.options import Pushing
from isobase.analyses._collapse.outcomes import JUMPED, STOOD, Ending, JumpWatch, gave_up, nearest_collapse
from isobase.engine import DisplacementControl, LoadControl, Solver, Stepper, ops
from isobase.models._frame_structure import FrameStructure

_LANDING = 0.002  # of the target
_PAST_PEAK = 0.02  # a smaller fall of the base shear may be only the cover spalling
_BEYOND_PEAK = Ending("failed-in-earthquake", "the target lies beyond the peak of the capacity curve")
_MAX_STEPS = 5000  # in one leg


@dataclass(frozen=True)
class Target:
    """A displacement from the position under gravity, positive along the push."""

    of: Literal["isolator", "roof"]
    displacement: float

    def legs(self, cycles: int) -> list[float]:
        return [self.displacement, *[-self.displacement, self.displacement] * cycles]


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
    """One lateral load pattern on a frame. `shares` of the base shear act on the floors, from the lowest."""

    def __init__(self, structure: FrameStructure, options: Pushing, shares: Sequence[float]) -> None:
        self._structure, self._options = structure, options
        axis, self._sign = options._axis, options._sign
        structure.domain.pattern()
        for floor, share in zip(structure.floors, shares, strict=True):
            per_mass = self._sign * share * structure.layout.weight / floor.mass
            for node, mass in floor.masses.items():
                ops.load(node, *(per_mass * mass * (freedom == axis) for freedom in range(6)))
        self._solver = under_displacement_control(structure.solver)
        self._stepper = Stepper(
            DisplacementControl(structure.roof_centre, axis + 1), self._solver, "pushover"
        )
        self._at_rest = structure.floor_displacements()[:, axis]
        self._rows: list[tuple[Array, Array, Array, float]] = []
        self._note()

    @property
    def path(self) -> Path:
        return Path(*(np.array(column) for column in zip(*self._rows, strict=True)))

    def to(self, target: Target, cycles: int = 0) -> Ending:
        for goal in target.legs(cycles):
            if (ending := self._leg(0 if target.of == "isolator" else -1, goal)) != STOOD:
                return ending
        return STOOD

    def release(self) -> Ending:
        """Take the lateral load off."""
        stepper, steps = Stepper(LoadControl(), self._solver, "release of the lateral load"), 5
        size = -ops.getTime() / steps
        return (
            STOOD
            if all(stepper.advance(size) for _ in range(steps))
            else gave_up("in releasing the lateral load")
        )

    def _note(self) -> None:
        structure, axis = self._structure, self._options._axis
        floors = self._sign * (structure.floor_displacements()[:, axis] - self._at_rest)
        moved = np.array([each.displacement() for each in structure.bearings])
        forces = np.array([each.force() for each in structure.bearings])
        self._rows.append((floors, moved, forces, ops.getTime() * structure.layout.weight))

    def _leg(self, floor: int, goal: float) -> Ending:
        structure, fidelity = self._structure, self._structure.fidelity
        heights = np.diff([each.height for each in structure.floors])
        way = math.copysign(1.0, goal - self._rows[-1][0][floor])
        step = min(fidelity.push_step, 4 * fidelity.drift_step * heights.min())
        strongest, leverage, watch = -math.inf, 1.0, JumpWatch(structure)
        used = nearest_collapse(structure, self._options, structure.load_factor)[0]
        for _ in range(_MAX_STEPS):
            before = self._rows[-1][0]
            remaining = way * (goal - before[floor])
            if remaining <= _LANDING * abs(goal):
                noise = max(1e-4 * abs(strongest), self._solver.force_tolerance)
                return _BEYOND_PEAK if way * self._rows[-1][3] < strongest - noise else STOOD
            size = min(step, remaining * leverage)
            converged = self._stepper.advance(way * self._sign * size)
            self._note()
            if watch.jumped():
                self._rows.pop()
                return JUMPED
            used_before = used
            used, criterion = nearest_collapse(structure, self._options, structure.load_factor)
            shear = way * self._rows[-1][3]
            if used >= 1:
                return Ending("failed-in-earthquake", f"in the pushover, {criterion}")
            if strongest > 0 and shear < (1 - _PAST_PEAK) * strongest:
                return _BEYOND_PEAK
            if not converged:
                return gave_up(f"in the pushover, at a roof displacement of {before[-1] * 1e3:.0f} mm")
            strongest, moved = max(strongest, shear), self._rows[-1][0] - before
            drift = float(np.abs(np.diff(moved) / heights).max())
            step = min(fidelity.push_step, 2 * step, size * fidelity.drift_step / max(drift, 1e-12))
            step = min(step, size * max(1 - used, 0.15) / max(used - used_before, 1e-12))
            # The roof moves more than the isolators, so a step of what remains lands short. Their ratio
            # falls when the bearings yield, so it is trusted only after such a step.
            gained = max(way * moved[floor], 1e-3 * size)
            leverage = size / gained if size >= remaining else 1.0
        return gave_up(f"after {_MAX_STEPS} steps of the pushover")
