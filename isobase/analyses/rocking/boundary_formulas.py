"""The closed forms that are shown beside a boundary spectrum of rectangular pulses."""

import math

from isobase._core import Array, warn
from isobase.models import RigidBlock
from isobase.reference import rocking
from isobase.reference.rocking.closed_forms import FITTED_RANGES
from isobase.units import g

_STIFFNESS_RATIO = 7


def formula_columns(block: RigidBlock, ratios: Array) -> dict[str, Array]:
    """Overturning by Housner and by Ren et al. for a free-standing block, and otherwise the latter's fits."""
    if block.free_standing:
        if block.mass_centre or block.inertia:
            return {}
        impulse = rocking.overturning_impulse(height=block.height, width=block.width, mass=block.mass)
        per_ratio = impulse / block.mass * block.frequency_parameter / (block.slenderness_angle * g)
        return {
            "housner_overturning": rocking.housner_boundary(ratios),
            "paper_overturning": per_ratio * ratios,
        }
    values = _fit_parameters(block)
    _warn_outside_the_fit(block, values | {"frequency_ratio": float(ratios.max())})
    fitted_on = {key: values[key] for key in ("aspect_ratio", "horizontal_yield_ratio", "vertical_period")}
    return {
        "fitted_uplift": rocking.fitted_uplift_boundary(ratios, **fitted_on),
        "fitted_rocking": rocking.fitted_rocking_boundary(ratios, **fitted_on),
    }


def _fit_parameters(block: RigidBlock) -> dict[str, float]:
    """The parameters of Ren et al., from the sums over whatever bearings the block has."""
    rows, weight = block.equation().rows, block.mass * g

    def period(stiffness: float) -> float:
        return 2 * math.pi * math.sqrt(block.mass / stiffness) if stiffness else math.inf

    return {
        "vertical_yield_ratio": sum(row.tension * row.yield_stretch for row in rows) / weight,
        "horizontal_yield_ratio": sum(row.yield_force for row in rows) / weight,
        # Their Tv is that of a seventh of the stiffness in compression.
        "vertical_period": period(sum(row.compression for row in rows) / _STIFFNESS_RATIO),
        "horizontal_period": period(sum(row.k2 for row in rows)),
        "aspect_ratio": block.centre[1] / block.half_span,
    }


def _warn_outside_the_fit(block: RigidBlock, values: dict[str, float]) -> None:
    outside = [
        f"{key.replace('_', ' ')} {values[key]:.3g} (fitted from {low:g} to {high:g})"
        for key, (low, high) in FITTED_RANGES.items()
        if key in values and not low * (1 - 1e-9) <= values[key] <= high * (1 + 1e-9)
    ]
    rows = block.equation().rows
    if any(not math.isclose(r.compression, _STIFFNESS_RATIO * r.after_yield, rel_tol=0.05) for r in rows):
        outside.append("a stiffness after yield in tension that is not a seventh of that in compression")
    if block.mass_centre or block.inertia:
        outside.append("a block that is not uniform")
    if outside:
        warn(f"The fitted lines of Ren et al. are drawn outside their range: {'; '.join(outside)}.")
