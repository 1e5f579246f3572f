"""The seven layers of Li, Xiang, Xu and Zhu (2008), beside the values that they published."""

import pandas as pd

from isobase import analyses, models
from isobase.units import cm, deg, kN

A = 0.8356  # m
# x of the inner pair over A, yield displacement in cm, factors on the corner and inner bearings;
# then the published displacement in cm and shear in kN.
CASES = {
    "yield at 3 cm": (-0.5, 3, 1.0, 1.0, 21.20, 39.88),
    "yield at 5 cm": (-0.5, 5, 1.0, 1.0, 18.99, 39.63),
    "yield at 7 cm": (-0.5, 7, 1.0, 1.0, 16.83, 39.37),
    "no eccentricity": (0.0, 5, 1.0, 1.0, 15.13, 33.33),
    "large eccentricity": (-1.0, 5, 1.0, 1.0, 22.74, 45.85),
    "stiff corners": (-0.5, 5, 1.1, 0.8, 17.96, 41.74),
    "soft corners": (-0.5, 5, 0.9, 1.2, 20.98, 38.09),
}

rows = {}
for name, (inner_x, yields_at, corner, inner, displacement, shear) in CASES.items():
    bearings = []
    for x, factor in ((-1, corner), (inner_x, inner), (1, corner)):
        k1 = factor * 3.29 * kN / cm
        bearing = models.Bearing(k1=k1, k2=k1 / 2, yield_force=k1 * yields_at * cm)
        bearings += [(x * A, A / 2, bearing), (x * A, -A / 2, bearing)]
    layer = models.IsolationLayer(bearings=bearings)
    result = analyses.CyclicLoad(amplitude=200 * kN, direction=90 * deg, steps_per_cycle=400).run(layer)
    rows[name] = {
        "v, cm": result.peak_bearing_displacement / cm,
        "published v": displacement,
        "Q, kN": result.peak_bearing_shear / kN,
        "published Q": shear,
        "energy, kN·cm": result.energy_per_cycle / (kN * cm),
        "eccentricity, m": result.stiffness_centre.eccentricity_x,
        "radius, m": result.stiffness_centre.radius_about_mass_centre,
    }

table = pd.DataFrame(rows).T
print(table.round(2).to_string())
