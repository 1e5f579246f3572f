"""The terms of the block's equation of motion.

The degrees of freedom are those of the mass centre: x, z (up) and the rotation θ, positive when the roof
leans towards +x. Ren et al. write the same equation for the base's displacement, x - hθ.
"""

from __future__ import annotations

import math
from dataclasses import astuple, dataclass

import numpy as np

from isobase._core import Array
from isobase.units import g

_STEPS_PER_PERIOD = 20


@dataclass(frozen=True, kw_only=True)
class Row:
    """Equal bearings at one `x`, with their stiffnesses and strengths summed.

    In shear the row is bilinear. In the vertical it is elastic, with three slopes.
    """

    x: float
    """The position across the block, in m."""
    k1: float
    """The elastic shear stiffness, in N/m."""
    k2: float
    """The post-yield shear stiffness, in N/m. It equals `k1` for a linear row."""
    yield_force: float
    """The yield force in shear, in N."""
    compression: float
    """The vertical stiffness in compression, in N/m."""
    tension: float
    """The vertical stiffness in tension up to `yield_stretch`, in N/m."""
    after_yield: float
    """The vertical stiffness beyond `yield_stretch`, in N/m."""
    yield_stretch: float = 0.0
    """The elongation at which the row yields in tension, in m."""

    def axial_force(self, stretch: Array) -> Array:
        """The vertical force in N at each elongation in m. Tension is positive."""
        before_yield = np.clip(stretch, 0, self.yield_stretch)
        beyond = np.maximum(stretch - self.yield_stretch, 0)
        return (
            self.compression * np.minimum(stretch, 0)
            + self.tension * before_yield
            + self.after_yield * beyond
        )

    def axial_stiffness(self, stretch: Array) -> Array:
        """The vertical tangent stiffness in N/m at each elongation in m."""
        lifted = np.where(stretch < self.yield_stretch, self.tension, self.after_yield)
        return np.where(stretch <= 0, self.compression, lifted)

    def stretch_under(self, tension: float) -> float:
        """The least elongation in m at which the row carries this tension in N; infinite if it never does."""
        at_yield = self.tension * self.yield_stretch
        if tension <= at_yield:
            return tension / self.tension if tension else 0.0
        return self.yield_stretch + (tension - at_yield) / self.after_yield if self.after_yield else math.inf


@dataclass(frozen=True, kw_only=True)
class BlockEquation:
    """The equation of motion of a rigid block on rows of bearings, in x, z and θ of its mass centre."""

    mass: float
    """The mass, in kg."""
    inertia: float
    """The moment of inertia about the mass centre, in kg·m²."""
    centre_x: float
    """The x of the mass centre, in m."""
    centre_height: float
    """The height of the mass centre above the bearings, in m."""
    rows: tuple[Row, ...]
    """The rows of bearings, in the order of x."""
    mass_damping: float = 0.0
    """a0, the factor on the mass in Rayleigh damping, in 1/s."""
    stiffness_damping: float = 0.0
    """a1, the factor on the rows' tangent stiffness in Rayleigh damping, in s."""

    @property
    def masses(self) -> Array:
        """The diagonal of the mass matrix, in kg, kg and kg·m²."""
        return np.array([self.mass, self.mass, self.inertia])

    @property
    def stiffness_centre(self) -> float:
        """The x about which the block turns while every row is in compression."""
        return sum(r.compression * r.x for r in self.rows) / sum(r.compression for r in self.rows)

    @property
    def gravity_moment_share(self) -> float:
        """The P-Δ moment of the block's weight, which Ren et al. omit, over the compressed rows' moment."""
        centre = self.stiffness_centre
        return (
            self.mass * g * self.centre_height / sum(r.compression * (r.x - centre) ** 2 for r in self.rows)
        )

    @property
    def is_symmetric(self) -> bool:
        """Whether the block is its own mirror image, and so responds alike to a pulse of either sign."""
        rows, mirrored = (
            sorted((round(sign * (row.x - self.centre_x), 9), *astuple(row)[1:]) for row in self.rows)
            for sign in (1, -1)
        )
        return rows == mirrored

    def stiffness(self) -> Array:
        """The 3 × 3 stiffness matrix at rest under gravity, without the P-Δ moment."""
        matrix = np.zeros((3, 3))
        for row in self.rows:
            shear, axial = np.array([1, 0, -self.centre_height]), np.array([0, 1, self.centre_x - row.x])
            matrix += row.k1 * np.outer(shear, shear) + row.compression * np.outer(axial, axial)
        return matrix

    def frequencies(self) -> Array:
        """The three circular frequencies of `stiffness` in rad/s, in rising order."""
        root = np.sqrt(self.masses)
        return np.sqrt(np.linalg.eigvalsh(self.stiffness() / np.outer(root, root)))

    def at_rest(self, *, large_rotations: bool = False) -> Array:
        """x and z in m and θ in rad, under gravity alone."""
        matrix, weight = self.stiffness(), self.mass * g
        if large_rotations:
            matrix[2, 2] -= weight * self.centre_height
        return np.asarray(np.linalg.solve(matrix, [0, -weight, 0]), dtype=float)

    def time_step(self, *, explicit: bool = False) -> float:
        """In s: 1/20 of the shortest period, or less if damping would make an explicit step unstable."""
        stiffening = max(max(r.tension, r.after_yield) / r.compression for r in self.rows if r.compression)
        stiffest = float(self.frequencies()[-1]) * math.sqrt(max(stiffening, 1))
        step = 2 * math.pi / stiffest / _STEPS_PER_PERIOD
        decay = self.mass_damping + self.stiffness_damping * stiffest**2
        return min(step, 0.45 / decay) if explicit and decay else step
