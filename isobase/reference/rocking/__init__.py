"""A rigid block on bearings, without OpenSees: its equation solved directly, and closed forms.

The equation and the fits are those of Ren, He, Xu and Feng, "Dynamic model and parametric analysis of
high-rise isolation structure under rectangular pulse excitation".
"""

from isobase.reference.rocking._closed_forms import (
    fitted_rocking_boundary,
    fitted_uplift_boundary,
    housner_amplitude,
    overturning_impulse,
)
from isobase.reference.rocking._direct import direct_motion, direct_peaks
from isobase.reference.rocking._equation import BlockEquation, Row
from isobase.reference.rocking._shake_table import SHAKE_TABLE_BLOCK, SHAKE_TABLE_TESTS
from isobase.reference.rocking._shaking import BlockMotion, Shaking

__all__ = [
    "SHAKE_TABLE_BLOCK",
    "SHAKE_TABLE_TESTS",
    "BlockEquation",
    "BlockMotion",
    "Row",
    "Shaking",
    "direct_motion",
    "direct_peaks",
    "fitted_rocking_boundary",
    "fitted_uplift_boundary",
    "housner_amplitude",
    "overturning_impulse",
]
