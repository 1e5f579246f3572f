"""What a rigid block may stand on, each turned into bearings in plan."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from isobase._core import Spec, Usual
from isobase._core.quantities import Count, NonNegative, Positive, Ratio, SpringStiffness, Time
from isobase.models.bearings.base import Placement
from isobase.models.bearings.bilinear import Bearing
from isobase.models.bearings.layout import check_count, on_grid
from isobase.units import g

MAX_ROWS = 200
Rows = Annotated[Count, Field(ge=2, le=MAX_ROWS)]
ShareOfWeight = Annotated[NonNegative[Ratio], Field(lt=1)]


class IsolationRatios(Spec):
    """Equal bearings in evenly spaced rows, by the ratios of Ren et al. Each carries a mass m̄."""

    horizontal_period: Annotated[Positive[Time], Usual("0.05 s", "20 s")]
    """Th: the post-yield shear stiffness is 4π²m̄/Th²."""
    vertical_period: Annotated[Positive[Time], Usual("1 ms", "5 s")]
    """Tv: the post-yield stiffness in tension is Kd = 4π²m̄/Tv²."""
    horizontal_yield_ratio: ShareOfWeight
    """αh: the yield force in shear over m̄·g. At 0 the bearing is linear, with the period Th."""
    vertical_yield_ratio: ShareOfWeight
    """αv: the yield force in tension over m̄·g. It may be 0."""
    rows: Rows = 7
    """They are evenly spaced along x, from edge to edge."""
    bearings_per_row: Positive[Count] = 5
    """How many bearings each row has."""
    elastic_stiffness_ratio: Annotated[Ratio, Field(gt=1)] = 10.0
    """The shear stiffness before yield over that after. The default is an assumption."""
    compression_stiffness_ratio: Annotated[Ratio, Field(gt=1)] = 7.0
    """The stiffness in compression over Kd."""
    tension_stiffness_ratio: Annotated[Ratio, Field(ge=1)] = 3.5
    """The stiffness in tension before yield over Kd. The default is an assumption."""

    def _bearing(self, mass: float) -> Bearing:
        """One of the bearings under a block of this mass."""
        share = mass / (self.rows * self.bearings_per_row)
        k2, after_yield = (
            share * (2 * math.pi / t) ** 2 for t in (self.horizontal_period, self.vertical_period)
        )
        strength = self.horizontal_yield_ratio * share * g
        return Bearing(
            # With no strength it has always yielded.
            k1=self.elastic_stiffness_ratio * k2 if strength else k2,
            k2=k2 if strength else None,
            yield_force=strength or None,
            compression_stiffness=self.compression_stiffness_ratio * after_yield,
            tension_stiffness=self.tension_stiffness_ratio * after_yield,
            tension_yield_force=self.vertical_yield_ratio * share * g,
            tension_stiffness_after_yield=after_yield,
        )


class LinearSprings(Spec):
    """Equal linear springs in evenly spaced rows: by default one at each of four corners."""

    horizontal_stiffness: Positive[SpringStiffness]
    """Of one spring."""
    vertical_stiffness: Positive[SpringStiffness]
    """Of one spring, in tension and compression."""
    rows: Rows = 2
    """They are evenly spaced along x, from edge to edge."""
    bearings_per_row: Positive[Count] = 2
    """How many springs each row has."""

    def _bearing(self, mass: float) -> Bearing:
        """One of the springs, whatever the block's mass."""
        return Bearing(k1=self.horizontal_stiffness, compression_stiffness=self.vertical_stiffness)


def in_rows(grid: IsolationRatios | LinearSprings, width: float, mass: float) -> list[Placement]:
    """Rows from edge to edge. The places along y, which change nothing, are as far apart as the rows."""
    check_count(grid.rows * grid.bearings_per_row)
    bearing, spacing = grid._bearing(mass), width / (grid.rows - 1)
    along_x, along_y = (spacing * (np.arange(n) - (n - 1) / 2) for n in (grid.rows, grid.bearings_per_row))
    return on_grid(bearing, [(x, y) for x in along_x.tolist() for y in along_y.tolist()], mass * g)


def ground_contact(width: float, stiffness: float, shear_stiffness: float) -> list[Placement]:
    """Two corners that only push, and a key between them that only holds the base from sliding.

    Shear springs at the corners would lock the block, since a lifted corner moves inwards.
    """
    corner = Bearing(k1=1e-12 * shear_stiffness, compression_stiffness=stiffness, tension_stiffness=0)
    return [
        Placement("left corner", -width / 2, 0.0, corner),
        Placement("right corner", width / 2, 0.0, corner),
        Placement("shear key", 0.0, 0.0, Bearing(k1=shear_stiffness)),
    ]
