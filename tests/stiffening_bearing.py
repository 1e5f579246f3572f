from typing import ClassVar

import numpy as np

from isobase import models
from isobase.quantities import Displacement, Force, Positive, Stiffness


class StiffeningBearing(models.Isolator):
    """Rubber that stiffens at large strains, beside an elastic-plastic core."""

    kind: ClassVar[str] = "stiffening"

    stiffness: Positive[Stiffness]
    """The rubber's in shear. It doubles beyond `onset`."""
    onset: Positive[Displacement]
    """Where the rubber stiffens."""
    strength: Positive[Force]
    """The core's yield force."""
    yield_displacement: Positive[Displacement] = 0.01
    """Where the core yields."""
    compression_stiffness: Positive[Stiffness]
    """In the vertical, and in tension too."""
    diameter: Positive[Displacement]
    """For the limits."""

    def description(self):
        return (
            "A stiffening bearing doubles its rubber's stiffness beyond the onset. x and y are not coupled."
        )

    def shear_law(self, domain):
        points = self.onset * np.array([-2, -1, 0, 1, 2])
        curve = "-strain", *points, "-stress", *self._rubber(points)

        def along_one_axis():
            rubber = domain.add("uniaxialMaterial", "ElasticMultiLinear", 0.0, *curve)
            core = domain.add("uniaxialMaterial", "ElasticPP", self._core_stiffness, self.yield_displacement)
            return domain.add("uniaxialMaterial", "Parallel", rubber, core)

        return along_one_axis(), along_one_axis()

    def linearised(self, load, displacement):
        moved = min(max(displacement, 1e-9), 1e9)  # the limits at rest and far out
        secant = (self._rubber(moved) + min(self._core_stiffness * moved, self.strength)) / moved
        return secant, secant

    def dissipated_energy(self, displacement, force):
        moved = displacement[:, :2]
        slip = moved - (force[:, :2] - self._rubber(moved)) / self._core_stiffness
        return self.strength * np.abs(np.diff(slip, axis=0, prepend=0)).sum(axis=1).cumsum()

    def vertical_law(self):
        return models.VerticalLaw(compression=self.compression_stiffness, tension=self.compression_stiffness)

    def capacities(self):
        return models.BearingCapacities(diameter=self.diameter)

    @property
    def _core_stiffness(self):
        return self.strength / self.yield_displacement

    def _rubber(self, moved):
        return self.stiffness * (2 * moved - np.clip(moved, -self.onset, self.onset))
