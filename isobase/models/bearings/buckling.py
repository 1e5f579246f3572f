"""How near bearings are to buckling."""

from collections.abc import Collection

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.models.bearings.base import Isolator
from isobase.postproc.bearings.buckling import overlap_factor


class BucklingRatios:
    """Compression over the buckling load at the same displacement; NaN for a bearing that lacks the data."""

    def __init__(self, bearings: Collection[Isolator]) -> None:
        known = [each.capacities() for each in bearings]
        self._at_rest = np.array([each.buckling_load for each in known], dtype=float)
        self._diameters = np.array([each.diameter for each in known], dtype=float)

    def __call__(self, compression: npt.ArrayLike, displacement: npt.ArrayLike) -> Array:
        """The bearings are along the last axis."""
        critical = self._at_rest * overlap_factor(displacement, self._diameters)
        return np.asarray(np.maximum(compression, 0.0) / critical + 0.0)


def key_for_buckling(bearing: Isolator) -> str | None:
    """The key that a bearing in compression lacks for its buckling ratio."""
    known = bearing.capacities()
    return next((key for key in ("diameter", "buckling_load") if getattr(known, key) is None), None)
