"""The designer's estimate: the displacement at which the secant period and damping meet the spectrum."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from isobase._core import collecting, shown
from isobase.analyses.effective.layer import RigidLayer
from isobase.errors import AnalysisError, InputError
from isobase.models import Model
from isobase.models.bearings.direct_laws import has_direct_laws
from isobase.motions import DesignSpectrum

_SCAN = np.geomspace(1e-4, 10, 36)  # m
_MOST_DAMPING = 0.999
_BISECTIONS = 22


@dataclass(frozen=True, kw_only=True)
class DesignEstimate:
    """A rigid mass on the bearings and dampers, which moves along one axis and does not twist."""

    direction: str
    """ "x" or "y"."""
    displacement: float = shown("mm")
    """The spectral displacement of the target, at the period and the damping that this displacement gives."""
    period: float = shown("s")
    """On the secant stiffness."""
    damping: float = shown("%")
    """From the hysteresis, the dampers and any viscous damping."""
    stiffness: float = shown("kN/m")
    """The secant stiffness of all the bearings."""
    shear: float = shown("kN")
    """That stiffness times the displacement, without viscous force."""


def design_estimates(model: Model, target: DesignSpectrum) -> list[DesignEstimate]:
    """Along x and y. Raises `AnalysisError` with the reason why there is none."""
    if not model.placements():
        raise AnalysisError("the model has no bearings")
    if not has_direct_laws(model.placements()):
        raise AnalysisError("it needs bilinear or sliding bearings")
    layer = RigidLayer.of(model)
    with collecting():  # the search goes far beyond the code's last period
        found = [_along(layer, axis, target) for axis in (0, 1)]
    target.acceleration(max(each.period for each in found))
    return found


def _along(layer: RigidLayer, axis: int, target: DesignSpectrum) -> DesignEstimate:
    def linearised(displacement: float) -> tuple[float, float]:
        damping = sum(each[axis] for each in layer.damping(displacement).values())
        return float(layer.period(displacement)[axis]), float(damping)

    def overshoot(displacement: float) -> float:
        """NaN where the spectrum is not defined."""
        period, damping = linearised(displacement)
        try:
            acceleration = float(target.acceleration(period, min(damping, _MOST_DAMPING)))
        except InputError:
            return math.nan
        return acceleration * (period / math.tau) ** 2 - displacement

    # Of several solutions the largest is taken, so the scan runs downwards.
    high = None
    for low in _SCAN[::-1].tolist():
        if overshoot(low) > 0:
            break
        high = low
    else:
        raise AnalysisError("the target's spectrum gives no displacement above 0.1 mm at the layer's periods")
    if high is None:
        raise AnalysisError(f"the displacement would exceed {_SCAN[-1]:g} m")
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if overshoot(middle) > 0 else (low, middle)
    if math.isnan(overshoot(high)):
        raise AnalysisError(f"the effective period is beyond {target.span()[1]:g} s, where the target ends")
    (period, damping), stiffness = linearised(high), float(layer.stiffness(high).sum(axis=0)[axis])
    if damping > _MOST_DAMPING:
        raise AnalysisError("the equivalent damping is beyond critical, where there is no spectrum")
    return DesignEstimate(
        direction="xy"[axis],
        displacement=high,
        period=period,
        damping=damping,
        stiffness=stiffness,
        shear=stiffness * high,
    )
