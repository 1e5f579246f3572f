"""A block's bearings as rows, and the angles at which the rows change state."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.errors import InputError
from isobase.models.bearings.base import Isolator, Placement
from isobase.models.bearings.layout import without_place
from isobase.postproc.rocking import LimitAngles
from isobase.reference.rocking import BlockEquation, Row


@dataclass(frozen=True)
class BearingRow:
    """Equal bearings at one x, which move as one in the x-z plane."""

    x: float
    bearing: Isolator
    members: Sequence[Placement]

    def summed(self) -> Row:
        count, shear = len(self.members), self.bearing.require_bilinear("a rigid block")
        law = self.bearing.vertical_law()
        compression, tension = (law.compression, law.tension) if law else (0.0, 0.0)
        return Row(
            x=self.x,
            k1=count * shear.elastic_stiffness[0],
            k2=count * shear.post_yield_stiffness[0],
            yield_force=0.0 if shear.is_linear else count * shear.yield_radius,
            compression=count * compression,
            tension=count * tension,
            after_yield=count * (tension if law is None or law.after_yield is None else law.after_yield),
            yield_stretch=law.yield_force / tension if law and law.yield_force else 0.0,
        )

    @property
    def tension_capacity(self) -> float | None:
        """The tension at which one bearing yields or lifts off, if it ever does."""
        law = self.bearing.vertical_law()
        return None if law is None else law.yield_force if law.tension else 0.0


def rows_of(placements: Sequence[Placement]) -> tuple[BearingRow, ...]:
    """From -x to +x."""
    found: dict[tuple[float, Isolator], list[Placement]] = defaultdict(list)
    for each in sorted(placements, key=lambda each: each.x):
        found[each.x, without_place(each.bearing)].append(each)
    return tuple(BearingRow(x, bearing, members) for (x, bearing), members in found.items())


def limit_angles(equation: BlockEquation, tensions: Sequence[float | None], towards: int) -> LimitAngles:
    """For a lean towards +x (1) or -x (-1). `tensions` are each row's total at which rocking begins.

    The block is taken to turn about its stiffness centre without rising, as in Ren et al.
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
    """Ren et al.'s e = b·(KvR - KvL)/(KvR + KvL) over time; NaN while neither side is stiff.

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
