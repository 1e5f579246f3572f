"""Bearings in plan."""

import functools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from isobase._core.arrays import Array
from isobase._core.quantities import Coordinate
from isobase._core.spec import as_given
from isobase.errors import InputError
from isobase.models.bearings.bilinear import Bearing

MAX_BEARINGS = 2000
_ONE_PLACE = 1e-6  # m


class LocatedBearing(Bearing):
    """A bearing at (`x`, `y`). In Python also `(x, y, bearing)`, or a mapping with a `bearing` in it."""

    x: Coordinate
    y: Coordinate
    name: str | None = None

    @model_validator(mode="wrap")  # not "before", which would come after the bare numbers are noted
    @classmethod
    def _flatten(cls, given: Any, validate: Callable[[Any], Self]) -> Self:
        if isinstance(given, tuple | list) and len(given) == 3:
            given = dict(zip(("x", "y", "bearing"), given, strict=True))
        if isinstance(given, Mapping) and isinstance(given.get("bearing"), Bearing):
            own = {key: value for key, value in given.items() if key != "bearing"}
            law = as_given(given["bearing"])
            given = {**{key: law[key] for key in Bearing.model_fields}, **own}
        if isinstance(given, Bearing) and not isinstance(given, LocatedBearing):
            raise InputError("a bearing needs its place: give (x, y, bearing)")
        return validate(given)


@functools.lru_cache(maxsize=4)  # a model asks for its layout many times, and each bearing is validated
def on_grid(bearing: Bearing, x: tuple[float, ...], y: tuple[float, ...]) -> tuple[LocatedBearing, ...]:
    """The bearing at every crossing of the grid lines, along x first."""
    return tuple(LocatedBearing.model_validate((at_x, at_y, bearing)) for at_y in y for at_x in x)


def by_name(bearings: Sequence[LocatedBearing]) -> dict[str, LocatedBearing]:
    """A bearing without a name is B1, B2, ... by its position in the list."""
    names = [bearing.name or f"B{number}" for number, bearing in enumerate(bearings, 1)]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"more than one bearing is named '{twice[0]}': give each its own name")
    return dict(zip(names, bearings, strict=True))


def plan_of(bearings: Sequence[LocatedBearing]) -> Array:
    """A row of x and y for each bearing."""
    return np.array([(bearing.x, bearing.y) for bearing in bearings]).reshape(-1, 2)


def check_count(count: int) -> None:
    if count > MAX_BEARINGS:
        raise InputError(f"there are {count:,} bearings, and the limit is {MAX_BEARINGS:,}")


def check_stability(bearings: Sequence[LocatedBearing]) -> None:
    """Refuse a layout on which a rigid slab is a mechanism."""
    plan = plan_of(bearings)
    spread = np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)
    if spread[0] < _ONE_PLACE:
        raise InputError(
            "the layout cannot resist torsion: all its bearings are at one point. Put bearings at two places "
            "or more, or test one alone as a 'single-bearing' model"
        )
    without = [name for name, each in by_name(bearings).items() if each.compression_stiffness is None]
    if 0 < len(without) < len(bearings):
        raise InputError(
            f"bearing '{without[0]}' has no compression_stiffness and others have: give it to all or to none"
        )
    if not without and spread[1] < 1e-4 * spread[0]:
        raise InputError(
            "the bearings stand in one line, so the slab would tip about it. Add a bearing off that line, or "
            "leave out compression_stiffness to hold the slab level"
        )
