"""A model as the lanes take it: masses, linear matrices, bearings, dampers and storey springs."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.reference.layer.bearings import Bearings
from isobase.reference.layer.dampers import Dampers
from isobase.reference.layer.dynamic import Matrices, dampers_of

_RADIANS_IN_A_STEP = 0.25  # of the quickest mode on the bearings
_DECAY_IN_A_STEP = 0.4  # c·dt/m of the dampers, whose forces are stable up to 1
_LONGEST_PERIOD = 10.0  # s, for bearings with next to no stiffness after yield


@dataclass(frozen=True, eq=False)
class Springs:
    """Trilinear, peak-oriented springs.

    `backbones` is [spring, way, point, force or displacement], as magnitudes: the positive way, then the
    negative one. `motion @ u` gives their displacements. `damping` is the factor on the tangent stiffness.
    """

    motion: Array
    backbones: Array
    damping: float

    @property
    def slopes(self) -> Array:
        """[spring, way, branch]."""
        steps = np.diff(self.backbones, axis=2, prepend=0.0)
        return np.asarray(steps[..., 0] / steps[..., 1])

    def stiffness(self, slopes: Array) -> Array:
        return self.motion.T @ (slopes[:, None] * self.motion)


@dataclass(frozen=True, kw_only=True, eq=False)
class LumpedSystem:
    """M·ü + C·u̇ + K·u + the forces of bearings, dampers and springs = −M·r·a, in SI.

    `bearing_motion` is [component, bearing, DOF]. It has x and y, or only the one along which all move.
    `bearing_rise` is [bearing, DOF], for bearings with a vertical law. Without one, a sliding bearing keeps
    its compression under gravity.
    """

    mass: Array
    damping: Array
    stiffness: Array
    influence: Mapping[str, Array]
    bearings: Bearings
    bearing_motion: Array
    bearing_rise: Array | None = None
    springs: Springs | None = None
    dampers: Dampers | None = None

    @classmethod
    def of(cls, matrices: Matrices, bearings: Bearings) -> LumpedSystem:
        """From a model's linear system, whose stiffness has the bearings in it."""
        motion = matrices.bearing_motion[:, :2].transpose(1, 0, 2)
        return cls(
            mass=matrices.mass,
            damping=matrices.damping,
            stiffness=matrices.stiffness - _of_bearings(motion, bearings.k1),
            influence=matrices.influence,
            bearings=bearings,
            bearing_motion=motion,
            bearing_rise=matrices.bearing_motion[:, 2],
            dampers=dampers_of(matrices),
        )

    def effective_mass(self, dt: float) -> Array:
        """With these terms, central differences are Newmark's average acceleration for all that is elastic
        above the bearings. So no stiff storey limits the step.
        """
        mass = self.mass + dt / 2 * self.damping + dt**2 / 4 * self.stiffness
        if springs := self.springs:
            mass = mass + dt * (springs.damping / 2 + dt / 4) * springs.stiffness(
                springs.slopes.max(axis=(1, 2))
            )
        return mass

    def longest_step(self) -> float:
        """The forces of bearings and dampers are explicit, so the step follows their steepest slopes."""
        if not self.bearing_motion.size:
            return math.inf
        stiffness = _of_bearings(self.bearing_motion, self.bearings.k1)
        damping = np.zeros_like(stiffness)
        if dampers := self.dampers:
            damping += dampers.motion.T * dampers.steepest @ dampers.motion
        decay = self._eigenvalues(damping).max()
        step = _RADIANS_IN_A_STEP / math.sqrt(self._eigenvalues(stiffness).max())
        return min(step, _DECAY_IN_A_STEP / decay) if decay > 0 else step

    def longest_period(self) -> float:
        """With the bearings at their stiffness after yield."""
        stiffness = self.stiffness + _of_bearings(self.bearing_motion, self.bearings.k2)
        if springs := self.springs:
            secants = springs.backbones[:, :, -1, 0] / springs.backbones[:, :, -1, 1]
            stiffness = stiffness + springs.stiffness(secants.min(axis=1))
        lowest = max(self._eigenvalues(stiffness).min(), (2 * math.pi / _LONGEST_PERIOD) ** 2)
        return 2 * math.pi / math.sqrt(lowest)

    def _eigenvalues(self, stiffness: Array) -> Array:
        scale = 1 / np.sqrt(np.diag(self.mass))
        return np.asarray(np.linalg.eigvalsh(stiffness * np.outer(scale, scale)), dtype=float)


def _of_bearings(motion: Array, stiffness: Array) -> Array:
    return np.asarray(np.einsum("cbi,bc,cbj->ij", motion, stiffness, motion))
