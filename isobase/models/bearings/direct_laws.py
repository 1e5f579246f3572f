"""Bearings as the direct solvers take them."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np

from isobase._core import Array
from isobase.models.bearings.base import Placement
from isobase.reference.layer.bearings import Bearings, Friction, Vertical


def direct_laws(bearings: Sequence[Placement], needed_by: str, loads: Array | None = None) -> Bearings:
    """With their `loads` under gravity they also have their vertical laws, where those matter.

    A kind that is neither bilinear nor sliding is refused, in the name of `needed_by`.
    """
    shear = Bearings.of(each.shear_law() or each.bearing.require_bilinear(needed_by) for each in bearings)
    friction = _friction(bearings)
    return dataclasses.replace(
        shear, friction=friction, vertical=None if loads is None else _vertical(bearings, loads)
    )


def has_direct_laws(bearings: Sequence[Placement]) -> bool:
    return all(each.shear_law() for each in bearings)


def static_laws(bearings: Sequence[Placement], needed_by: str) -> Bearings:
    """At rest, and under a constant compression."""
    return Bearings.of(
        each.shear_law(slow=True) or each.bearing.require_bilinear(needed_by) for each in bearings
    )


def _friction(bearings: Sequence[Placement]) -> Friction | None:
    laws = [each.bearing.friction_law() for each in bearings]
    rows = [
        (at.load, law.slow_friction / law.friction, law.rate) if law else (0.0, 1.0, 0.0)
        for at, law in zip(bearings, laws, strict=True)
    ]
    return Friction(*np.array(rows).T) if any(laws) else None


def _vertical(bearings: Sequence[Placement], loads: Array) -> Vertical | None:
    laws = [law for each in bearings if (law := each.bearing.vertical_law())]
    if all(law.tension == law.compression and law.yield_force is None for law in laws):
        return None
    rows = [
        (
            law.compression,
            law.tension,
            math.inf if law.yield_force is None else law.yield_force / (law.tension or 1.0),
            law.after_yield or 0.0,
        )
        for law in laws
    ]
    return Vertical(loads, *np.array(rows).T)
