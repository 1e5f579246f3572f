"""The tables of Li, Xiang, Xu and Zhu (2008). `isobase verify` has their displacements and shears."""

import pytest

from isobase.units import cm, kN
from isobase.verification.layer import PUBLISHED_CASES, PUBLISHED_LOAD

# Displacement in cm, shear in kN, energy in kN·cm and rotation, solved to convergence without OpenSees.
CONVERGED = {
    "yield at 3 cm": (21.23, 39.86, 1701, 0.0399),
    "yield at 5 cm": (19.12, 39.68, 2048, 0.0387),
    "yield at 7 cm": (16.95, 39.40, 1769, 0.0367),
    "no eccentricity": (15.26, 33.33, 2026, 0),
    "large eccentricity": (22.89, 45.87, 2097, 0.0662),
    "stiff corners": (18.09, 41.78, 2039, None),
    "soft corners": (20.34, 37.95, 2063, None),
}


@pytest.mark.parametrize("name", PUBLISHED_CASES)
def test_converged_values(name):
    displacement, shear, energy, rotation = CONVERGED[name]
    result = PUBLISHED_LOAD.run(PUBLISHED_CASES[name].layer())
    assert result.peak_bearing_displacement == pytest.approx(displacement * cm, rel=1e-3)
    assert result.peak_bearing_shear == pytest.approx(shear * kN, rel=1e-3)
    assert result.energy_per_cycle == pytest.approx(energy * kN * cm, rel=1e-3)
    if rotation is not None:
        assert result.peak_rotation == pytest.approx(rotation, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "eccentricity", "radius"),
    [
        ("no eccentricity", 0.0, 0.80),
        ("yield at 5 cm", -0.14, 0.84),
        ("large eccentricity", -0.28, 0.93),
        ("stiff corners", -0.11, 0.86),
        ("soft corners", -0.16, 0.82),
    ],
)
def test_eccentricities_and_radii_of_tables_2_and_3(name, eccentricity, radius):
    centre = PUBLISHED_CASES[name].layer().stiffness_centre
    # One unit in the last printed place: the soft corners give -0.167 and 0.812.
    assert centre.eccentricity_x == pytest.approx(eccentricity, abs=0.01)
    assert centre.radius_about_mass_centre == pytest.approx(radius, abs=0.01)
    parallel_axes = centre.radius_about_mass_centre**2 - centre.eccentricity_x**2
    assert centre.radius_about_stiffness_centre**2 == pytest.approx(parallel_axes)
