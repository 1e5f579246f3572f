"""What the gauges of a bearing test read when the bearing is at rest.

The loops fix only their midline, F = k2·u + intercept: moving both zeros along it changes no reading. Which
point of that line is the bearing's zero follows from the start of the test, or else from symmetry.
"""

from typing import Literal, NamedTuple

import numpy as np

from isobase._core import Array
from isobase._core.number_writing import decimals_for
from isobase.postproc.bearings.measured_loops import NOISE, BilinearLaw, reversals

OffsetBasis = Literal["start at rest", "symmetric cycles", "not separable"]

# Distances from the midline, as shares of the characteristic strength.
_ON_THE_MIDLINE, _NEARER_THE_MIDLINE = 0.1, 0.5
_NEGLIGIBLE_INTERCEPT = 0.05  # of the intercept that the displacement offset alone would give
_FIGURES_OF_THE_FIT = 5  # of the range of the force: the search for the law stops there


class GaugeOffsets(NamedTuple):
    displacement: float
    force: float
    basis: OffsetBasis


def gauge_offsets(displacement: Array, force: Array, law: BilinearLaw, intercept: float) -> GaugeOffsets:
    """Splits the intercept of the midline between the two gauges."""
    start, turns = float(displacement[0]), displacement[reversals(displacement)]
    centre = _common_centre(turns, NOISE * float(np.ptp(displacement)))
    slip = law.slip_at(start, force[0] - intercept)
    # Near the centre, symmetry is the better guide unless the first reading is plainly at rest.
    is_central = centre is not None and abs(start - centre) < law.yield_displacement
    is_unloaded = abs(slip) < (_ON_THE_MIDLINE if is_central else _NEARER_THE_MIDLINE)
    basis: OffsetBasis
    if is_unloaded and not _starts_while_unloading(start, slip, turns, law):
        zero, basis = start, "start at rest"
    elif centre is not None and abs(intercept) >= _NEGLIGIBLE_INTERCEPT * abs(law.k2 * centre):
        zero, basis = centre, "symmetric cycles"
    else:  # also where true gauges and an off-centre test explain the readings
        zero, basis = 0.0, "not separable"
    decimals = decimals_for(float(np.ptp(force)), _FIGURES_OF_THE_FIT)
    return GaugeOffsets(zero, round(intercept + law.k2 * zero, decimals) + 0.0, basis)


def _common_centre(turns: Array, tolerance: float) -> float | None:
    """The displacement about which each reversal mirrors the one before or after it, if there is one."""
    peaks = turns[:-1] if len(turns) > 2 else turns  # the last leg may stop anywhere
    middles = (peaks[:-1] + peaks[1:]) / 2
    for leg in np.argsort(-np.abs(np.diff(peaks[:3]))):
        is_centred = np.abs(middles - middles[leg]) <= tolerance
        if (is_centred[:-1] | is_centred[1:]).all():
            return float(np.median(middles[is_centred]))
    return None


def _starts_while_unloading(start: float, slip: float, turns: Array, law: BilinearLaw) -> bool:
    """Unloading crosses the midline too, but then the next cycle runs through the first reading again."""
    slip_on_return = np.sign(turns[1] - turns[0]) + (start - turns[1]) / law.yield_displacement
    return bool(abs(slip_on_return - slip) < _ON_THE_MIDLINE)
