"""Check a formula of your own against OpenSees, and find where it stops being true.

The formula: under a force P along y, an elastic layer's bearing at (x, y) moves by
(P/K)·|(e·y/r², 1 - e·(x - e)/r²)|, where e is the eccentricity
and r the radius about the centre of stiffness.
"""

import math

from isobase import analyses, models
from isobase.units import deg, kN, m, mm

bearing = models.Bearing(k1=9262 * kN / m, k2=926 * kN / m, yield_force=90.4 * kN)
layer = models.IsolationLayer.grid(bearing, x=[-10.5, -4.5, 1.5, 7.5], y=[-6, 0, 6])


def corner_displacement(force, x=7.5, y=6.0):
    e, r = layer.stiffness_centre.eccentricity_x, layer.stiffness_centre.radius_about_stiffness_centre
    return force / (12 * bearing.k1) * math.hypot(e * y / r**2, 1 - e * (x - e) / r**2)


differences = {}
for force in (400, 800, 1000, 1200):
    push = analyses.CyclicLoad(amplitude=force * kN, direction=90 * deg, cycles=0.25)
    found, formula = push.run(layer).peak_bearing_displacement, corner_displacement(force * kN)
    differences[force] = formula / found - 1
    print(
        f"{force:5} kN: OpenSees {found / mm:.2f} mm, formula {formula / mm:.2f} mm, "
        f"{differences[force]:+.1%}"
    )
