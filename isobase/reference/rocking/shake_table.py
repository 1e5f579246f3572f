"""The twelve shake-table tests of Ren, He, Xu and Feng, from their tables 3 to 5."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from isobase.units import g, ms

_HEIGHT, _WIDTH, _PLATE, _FRAME = 0.75, 0.46, 7.86, 10.28
# The keys of `models.RigidBlock`. Ren et al. give no inertia: this is two thin plates and a uniform frame.
SHAKE_TABLE_BLOCK: Mapping[str, Any] = {
    "height": _HEIGHT,
    "width": _WIDTH,
    "mass": 2 * _PLATE + _FRAME,
    "inertia": 2 * _PLATE * (_HEIGHT**2 / 4 + _WIDTH**2 / 12) + _FRAME * (_HEIGHT**2 + _WIDTH**2) / 12,
    "springs": {"horizontal_stiffness": 1713.0, "vertical_stiffness": 7494.0},
}


class ShakeTableTest(NamedTuple):
    """The rectangular pulse that was asked of the table, and the peaks that were measured, in SI."""

    amplitude: float
    duration: float
    peak_base_acceleration: float
    peak_top_acceleration: float
    peak_rotation: float


SHAKE_TABLE_TESTS = tuple(
    ShakeTableTest(amplitude * g, duration * ms, base * g, top * g, rotation)
    for amplitude, duration, base, top, rotation in (
        (0.6, 10, 0.17, 0.07, 0.0020),
        (0.6, 20, 0.44, 0.24, 0.0044),
        (0.6, 30, 0.51, 0.46, 0.0062),
        (0.9, 10, 0.20, 0.08, 0.0066),
        (0.9, 20, 0.49, 0.33, 0.0071),
        (0.9, 30, 0.79, 0.57, 0.0092),
        (1.2, 10, 0.19, 0.09, 0.0070),
        (1.2, 20, 0.52, 0.35, 0.0089),
        (1.2, 30, 1.03, 0.60, 0.0101),
        (1.5, 10, 0.29, 0.11, 0.0106),
        (1.5, 20, 0.98, 0.51, 0.0114),
        (1.5, 30, 1.24, 0.70, 0.0130),
    )
)
