"""Everything inside isobase is SI. Multiply by these to get there: `9262 * kN / m`, `0.4 * g`."""

import math

from isobase._core import to_si

__all__ = [
    "MN",
    "GPa",
    "MPa",
    "N",
    "Pa",
    "cm",
    "deg",
    "g",
    "gal",
    "inch",
    "kN",
    "kPa",
    "kg",
    "m",
    "mm",
    "ms",
    "percent",
    "rad",
    "s",
    "t",
    "tf",
    "to_si",
]  # fmt: skip

m, cm, mm, inch = 1.0, 1e-2, 1e-3, 0.0254
s, ms = 1.0, 1e-3
kg, t = 1.0, 1e3
N, kN, MN = 1.0, 1e3, 1e6
Pa, kPa, MPa, GPa = 1.0, 1e3, 1e6, 1e9
g, gal = 9.80665, 1e-2
tf = t * g
rad, deg = 1.0, math.pi / 180
percent = 1e-2
