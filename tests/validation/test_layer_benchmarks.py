"""Published oscillators, independently computed buildings, and a bearing from the laboratory."""

import math

import numpy as np
import pytest
from layer_cases import grid

from isobase import analyses, models, motions
from isobase.analyses.response.driver import shake
from isobase.engine import ops
from isobase.units import g, inch


@pytest.fixture(scope="module")
def el_centro(shared):
    return motions.Record(g * np.loadtxt(shared / "records/components/elcentro_chopra.dat")[:, 1], 0.02)


def linear_layer(period, damping, own_mass, whole_mass):
    bearing = models.Bearing(k1=whole_mass * (2 * math.pi / period) ** 2 / 4)
    return grid(bearing, mass=own_mass, damping=damping)


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_chopras_linear_oscillators(el_centro, period, damping, inches):
    result = analyses.TimeHistory(x=el_centro).run(linear_layer(period, damping, 1e5, 1e5))
    assert result.peak_bearing_displacement == pytest.approx(inches * inch, rel=0.01)
    assert result.energy.error < 0.01


def test_chopras_elastoplastic_oscillator_at_every_step():
    published = [0, 0.0437, 0.2326, 0.6121, 1.1143, 1.6214, 1.9891, 2.0951, 1.9240, 1.5602]
    structure = grid(models.Bearing(k1=2.5, k2=0, yield_force=2.5 * 0.75), mass=0.2533).build()
    ops.rayleigh(0.1 * math.sqrt(10 / 0.2533), 0.0, 0.0, 0.0)
    push = motions.Record(-10 / 0.2533 * np.sin(np.pi * np.arange(7) / 6), 0.1)
    moved = [structure.floors[0].displacement(2) for _ in shake(structure, {"y": push}, 0.1, 0.9)]
    assert moved == pytest.approx(published, abs=2e-4)


@pytest.mark.parametrize(
    ("count", "base_share", "periods", "inches"),
    [(1, 2 / 3, [2.024, 0.250], 4.773), (5, 1, [2.030, 0.217, 0.114, 0.080, 0.066, 0.059], 4.793)],
)
def test_isolated_buildings_against_a_state_space_solution(el_centro, count, base_share, periods, inches):
    mass = 1e5
    stiffness = mass * (2 * math.pi / 0.4 / (2 * math.sin(math.pi / (4 * count + 2)))) ** 2
    building = models.ShearBuilding(
        layer=linear_layer(2, 0.1, base_share * mass, (base_share + count) * mass),
        storeys=[{"mass": mass, "height": 3, "stiffness": stiffness, "count": count}],
        damping=0.02,
    )
    assert building.fixed_base_period == pytest.approx(0.4)
    building.build()
    built = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 3 * (count + 1)))
    assert built == pytest.approx(building.linear_matrices().periods())
    for period in periods:
        assert np.isclose(built, period, rtol=0.01).sum() >= 2  # along x and along y
    result = analyses.TimeHistory(x=el_centro).run(building)
    assert result.peak_bearing_displacement == pytest.approx(inches * inch, rel=0.01)
    assert result.energy.error < 0.01


def test_the_law_fitted_to_the_lrb600_test(shared):
    cycles = analyses.LoopFit(loop=shared / "measured/lrb600-cyclic-test.csv").run().cycles
    assert (1e3 * cycles["amplitude"]).round().tolist() == [111, *[222] * 3, *[278] * 3, *[333] * 3, 389]
    # As read from the loops independently.
    assert cycles["secant_stiffness"][[0, 1, 10]].tolist() == pytest.approx(
        [1421e3, 1005e3, 1028e3], rel=2e-3
    )
    assert cycles["energy"][[0, 1, 10]].tolist() == pytest.approx([28.2e3, 62.3e3, 133.2e3], rel=2e-3)
    assert (cycles[["stiffness_error", "energy_error"]][1:7].abs() < 0.1).all(axis=None)
    assert not cycles["within_tolerance"].iloc[-1]  # the rubber has stiffened
