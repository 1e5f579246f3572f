"""An isolation bearing."""

import math
from collections.abc import Collection, Iterable
from typing import Annotated, Self

import numpy as np
import numpy.typing as npt

from isobase._core.arrays import Array
from isobase._core.doubts import Implied
from isobase._core.quantities import Displacement, Load, NonNegative, Positive, SpringStiffness, Stiffness
from isobase._core.ranges import Usual
from isobase._core.spec import Spec, checks_keys
from isobase.errors import InputError
from isobase.models.bearings.implied import of_bearing
from isobase.postproc.bearings.buckling import haringx_load, overlap_factor


class Bearing(Spec):
    """Coupled bilinear in shear, with one circular yield surface; elastic and trilinear in the vertical.

    `k1` and `k2` are the elastic and post-yield shear stiffness, and `k1_y`, `k2_y` those along y where they
    differ. Give either `yield_force` (Fy) or the catalogue's `characteristic_strength`, Qd = Fy·(1 - k2/k1).
    With `k1` alone the bearing is linear.

    `tension_stiffness` is the `compression_stiffness` unless given. Beyond `tension_yield_force` it becomes
    `tension_stiffness_after_yield`. `diameter` and the total `rubber_thickness` serve limits and damage.

    `buckling_load` is the maker's, at no displacement, and replaces Haringx's formula. `height` serves a
    frame's `bearing_moments`.
    """

    k1: Positive[SpringStiffness]
    k2: Annotated[NonNegative[Stiffness], Usual("10 N/m", "1e7 kN/mm", ratio_of="k1")] | None = None
    yield_force: Positive[Load] | None = None
    characteristic_strength: Positive[Load] | None = None
    k1_y: Positive[SpringStiffness] | None = None
    k2_y: Annotated[NonNegative[Stiffness], Usual("10 N/m", "1e7 kN/mm", ratio_of="k1_y")] | None = None
    compression_stiffness: Positive[SpringStiffness] | None = None
    tension_stiffness: (
        Annotated[NonNegative[Stiffness], Usual("10 N/m", "1e7 kN/mm", ratio_of="compression_stiffness")]
        | None
    ) = None
    tension_yield_force: NonNegative[Load] | None = None
    tension_stiffness_after_yield: (
        Annotated[NonNegative[Stiffness], Usual("10 N/m", "1e7 kN/mm", ratio_of="compression_stiffness")]
        | None
    ) = None
    diameter: Annotated[Positive[Displacement], Usual("10 mm", "3 m")] | None = None
    rubber_thickness: Annotated[Positive[Displacement], Usual("1 mm", "1.5 m")] | None = None
    buckling_load: Positive[Load] | None = None
    height: Annotated[Positive[Displacement], Usual("2 mm", "2 m", most="5 m")] | None = None

    @checks_keys
    def _check_shear(self) -> Self:
        if self.yield_force is not None and self.characteristic_strength is not None:
            raise InputError("give yield_force or characteristic_strength, not both")
        if self.is_linear:
            if self.k2 is not None or self.k2_y is not None:
                raise InputError(
                    "k2 needs a yield_force or characteristic_strength; a linear bearing has no k2"
                )
            return self
        if self.k2 is None:
            raise InputError("a yielding bearing needs k2, its post-yield stiffness (0 for no hardening)")
        if (self.k1_y is None) != (self.k2_y is None):
            raise InputError("give k1_y and k2_y together")
        for suffix, k1, k2 in zip(("", "_y"), self.elastic_stiffness, self.post_yield_stiffness, strict=True):
            if k2 >= k1:
                raise InputError(
                    f"k2{suffix} ({k2 / 1e3:g} kN/m) must be less than k1{suffix} ({k1 / 1e3:g} kN/m): k1 is "
                    "the stiffness before yield. For a linear bearing give k1 alone"
                )
        return self

    @checks_keys
    def _check_vertical(self) -> Self:
        if (self.tension_yield_force is None) != (self.tension_stiffness_after_yield is None):
            raise InputError("give tension_yield_force and tension_stiffness_after_yield together")
        in_tension = self.tension_stiffness is not None or self.tension_yield_force is not None
        if in_tension and self.compression_stiffness is None:
            raise InputError("a law in tension needs a compression_stiffness too")
        if self.tension_yield_force and self.tension_stiffness == 0:
            raise InputError(
                "tension_yield_force is never reached with no tension_stiffness: drop one of them"
            )
        return self

    @checks_keys
    def _check_height(self) -> Self:
        if self.height is not None and self.height < (self.rubber_thickness or 0):
            raise InputError("height is less than rubber_thickness: give the whole bearing's height")
        return self

    def _implied(self) -> Iterable[Implied]:
        return of_bearing(self)

    @property
    def is_linear(self) -> bool:
        return self.yield_force is None and self.characteristic_strength is None

    @property
    def elastic_stiffness(self) -> tuple[float, float]:
        """k1 along x and y."""
        return self.k1, self.k1 if self.k1_y is None else self.k1_y

    @property
    def post_yield_stiffness(self) -> tuple[float, float]:
        """k2 along x and y; a linear bearing's is its k1."""
        if self.k2 is None:
            return self.elastic_stiffness
        return self.k2, self.k2 if self.k2_y is None else self.k2_y

    @property
    def yield_radius(self) -> float:
        """Fy, however it was given (Qd is taken along x); infinite for a linear bearing."""
        if self.characteristic_strength is not None:
            return self.characteristic_strength / (1 - self.post_yield_stiffness[0] / self.k1)
        return math.inf if self.yield_force is None else self.yield_force

    @property
    def area(self) -> float | None:
        return None if self.diameter is None else math.pi * self.diameter**2 / 4

    def critical_load(self, displacement: float = 0.0) -> float | None:
        """The buckling load at a shear displacement, or None if the bearing lacks the data for it."""
        at_rest, shear = self.buckling_load, min(self.post_yield_stiffness)
        if self.diameter is None:
            return None if displacement else at_rest
        if at_rest is None and self.compression_stiffness and shear:
            at_rest = haringx_load(self.diameter, self.compression_stiffness, shear)
        return at_rest and at_rest * float(overlap_factor(displacement, self.diameter))

    def shear_at(self, displacement: float, axis: int = 0) -> float:
        """The force on first loading to a displacement along x (axis 0) or y (1)."""
        k1, k2 = self.elastic_stiffness[axis], self.post_yield_stiffness[axis]
        elastic = min(abs(displacement), self.yield_radius / k1)
        return math.copysign(k1 * elastic + k2 * (abs(displacement) - elastic), displacement)


class BucklingRatios:
    """Compression over the buckling load at the same displacement; NaN for a bearing that lacks the data."""

    def __init__(self, bearings: Collection[Bearing]) -> None:
        self._at_rest = np.array([each.critical_load() for each in bearings], dtype=float)
        self._diameters = np.array([each.diameter for each in bearings], dtype=float)

    def __call__(self, compression: npt.ArrayLike, displacement: npt.ArrayLike) -> Array:
        """The bearings are along the last axis."""
        critical = self._at_rest * overlap_factor(displacement, self._diameters)
        return np.asarray(np.maximum(compression, 0.0) / critical + 0.0)


def key_for_buckling(bearing: Bearing) -> str | None:
    """The key that a bearing in compression lacks for its buckling ratio."""
    if bearing.diameter is None:
        return "diameter"
    return "buckling_load" if bearing.critical_load() is None else None
