"""A rigid block on bearings, without OpenSees: its equation solved directly, and closed forms.

The equation and the fits are those of Ren, He, Xu and Feng, "Dynamic model and parametric analysis of
high-rise isolation structure under rectangular pulse excitation".
"""

from isobase.reference.rocking.closed_forms import (
    fitted_rocking_boundary,
    fitted_uplift_boundary,
    housner_boundary,
    overturning_impulse,
)
from isobase.reference.rocking.direct import solve_motion, solve_peaks
from isobase.reference.rocking.equation import BlockEquation, Row
from isobase.reference.rocking.shake_table import SHAKE_TABLE_BLOCK, SHAKE_TABLE_TESTS
from isobase.reference.rocking.shaking import Shaking

__all__ = [
    "SHAKE_TABLE_BLOCK",
    "SHAKE_TABLE_TESTS",
    "BlockEquation",
    "Row",
    "Shaking",
    "fitted_rocking_boundary",
    "fitted_uplift_boundary",
    "housner_boundary",
    "overturning_impulse",
    "solve_motion",
    "solve_peaks",
]
