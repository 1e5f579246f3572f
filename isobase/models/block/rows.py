"""A block's bearings as rows, and the angles at which the rows change state."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core.arrays import Array
from isobase.errors import InputError
from isobase.models.bearings.bilinear import Bearing
from isobase.models.bearings.layout import LocatedBearing
from isobase.models.bearings.placed import side_by_side
from isobase.postproc.rocking import LimitAngles
from isobase.reference.rocking import BlockEquation, Row


@dataclass(frozen=True)
class BearingRow:
    """Equal bearings at one x, which move as one in the x-z plane."""

    x: float
    bearing: Bearing
    members: Mapping[str, LocatedBearing]

    def summed(self) -> Row:
        whole = side_by_side(self.bearing, len(self.members))
        compression = whole.compression_stiffness or 0.0
        tension = compression if whole.tension_stiffness is None else whole.tension_stiffness
        after_yield = whole.tension_stiffness_after_yield
        return Row(
            x=self.x,
            k1=whole.k1,
            k2=whole.post_yield_stiffness[0],
            yield_force=0.0 if whole.is_linear else whole.yield_radius,
            compression=compression,
            tension=tension,
            after_yield=tension if after_yield is None else after_yield,
            yield_stretch=whole.tension_yield_force / tension if whole.tension_yield_force else 0.0,
        )

    @property
    def tension_capacity(self) -> float | None:
        """The tension at which one bearing yields or lets go, if it ever does."""
        return 0.0 if self.bearing.tension_stiffness == 0 else self.bearing.tension_yield_force


def rows_of(bearings: Mapping[str, LocatedBearing]) -> tuple[BearingRow, ...]:
    """From -x to +x."""
    found: dict[tuple[float, Bearing], dict[str, LocatedBearing]] = defaultdict(dict)
    for name, located in sorted(bearings.items(), key=lambda named: named[1].x):
        bearing = Bearing.model_construct(**{key: getattr(located, key) for key in Bearing.model_fields})
        found[located.x, bearing][name] = located
    return tuple(BearingRow(x, bearing, members) for (x, bearing), members in found.items())


def limit_angles(equation: BlockEquation, tensions: Sequence[float | None], towards: int) -> LimitAngles:
    """For a lean towards +x (1) or -x (-1). `tensions` are each row's total at which rocking begins.

    The block is taken to turn about its stiffness centre without rising, as in the paper.
    """
    _, settled, tilt = equation.at_rest()
    lifting, pressed = _sides(equation, towards)
    uplift, rocking = [], []
    for index in lifting:
        row, tension = equation.rows[index], tensions[index]
        arm = abs(row.x - equation.stiffness_centre)
        squeezed = float((row.x - equation.centre_x) * tilt - settled)
        if squeezed <= 0:
            raise InputError(
                f"mass_centre: it is so far off centre that gravity alone lifts the bearings at x = "
                f"{row.x:g} m. Its x and the bearings' both count from the block's centre line"
            )
        uplift.append(squeezed / arm)
        if tension is not None and math.isfinite(stretch := row.stretch_under(tension)):
            rocking.append((squeezed + stretch) / arm)
    rows = [equation.rows[index] for index in lifting]
    left = sum(row.after_yield for row in rows) / sum(row.compression for row in rows)
    shift = _reach(equation, pressed) * ((1 - left) / (1 + left) if left < 1 - 1e-9 else 1.0)
    lever = shift + towards * (equation.stiffness_centre - equation.centre_x)
    if lever <= 0:
        raise InputError(
            f"mass_centre: it lies beyond the rotation centre of the lifted block, {shift:.3g} m from the "
            "bearings' centre, so the method has no overturning angle. Check it and the stiffness in tension"
        )
    return LimitAngles(min(uplift), min(rocking, default=None), math.atan(lever / equation.centre_height))


def rotation_centre_shift(equation: BlockEquation, stretch_of: Callable[[Row], Array]) -> Array:
    """The paper's e = b·(KvR - KvL)/(KvR + KvL) over time; NaN while neither side is stiff.

    Each side's tangent stiffness is taken as a share of its own when pressed, so that e is zero at rest on an
    uneven layout too.
    """
    sides, rows = _sides(equation, 1), equation.rows
    left, right = (
        np.asarray(sum(rows[i].axial_stiffness(stretch_of(rows[i])) for i in side))
        / sum(rows[i].compression for i in side)
        for side in sides
    )
    share = np.divide(right - left, right + left, out=np.full_like(left, np.nan), where=right + left > 0)
    return np.asarray(share * np.where(share > 0, _reach(equation, sides[1]), _reach(equation, sides[0])))


def _sides(equation: BlockEquation, towards: int) -> tuple[list[int], list[int]]:
    """The rows that a lean lifts, and those that it presses. One under the centre is on neither side."""
    centre, rows = equation.stiffness_centre, equation.rows
    arms = {index: towards * (row.x - centre) for index, row in enumerate(rows) if row.compression}
    rounding = 1e-9 * max(map(abs, arms.values()))
    return [i for i, arm in arms.items() if arm < -rounding], [i for i, arm in arms.items() if arm > rounding]


def _reach(equation: BlockEquation, side: Sequence[int]) -> float:
    return max(abs(equation.rows[index].x - equation.stiffness_centre) for index in side)
