"""The free-standing block against Housner (1963), and the paper's closed forms."""

import math

import numpy as np
import pytest
from rocking_cases import SIZE, free_block
from scipy import integrate, optimize

from isobase import analyses
from isobase.reference import rocking
from isobase.units import g


def test_housners_amplitude_solves_his_condition():
    ratios = np.array([0.3, 1, 10, 60])
    mu = rocking.housner_boundary(ratios)
    assert np.cosh(1 / ratios) == pytest.approx(1 + 1 / (2 * mu * (mu - 1)))


@pytest.mark.parametrize("ratio", [0.5, pytest.param(2, marks=pytest.mark.slow), 10])
def test_opensees_overturns_within_5_percent_of_housner(ratio):
    """Shear at a lifted corner, damping on the mass or a small-rotation link would each keep it standing."""
    mu = float(rocking.housner_boundary(ratio))
    below, above = (
        analyses.Pulse(amplitude_coefficient=factor * mu, frequency_ratio=ratio).run(free_block())
        for factor in (0.95, 1.05)
    )
    assert (below.state, above.state) == ("rocking", "overturning")
    assert above.peak_rotation == pytest.approx(math.pi / 2, abs=0.01)
    assert above.peak_tension == 0


def test_a_squat_block_overturns_as_a_rigid_body_about_its_corner():
    gamma = math.atan(1 / 2)

    def spare_energy(mu, ratio):
        def rates(_, y):
            return [y[1], mu * gamma * math.cos(gamma - y[0]) - math.sin(gamma - y[0])]

        angle, spin = integrate.solve_ivp(rates, (0, 1 / ratio), [0, 0], rtol=1e-9).y[:, -1]
        return 1 if angle > gamma else spin**2 / 2 + math.cos(gamma - angle) - 1

    exact = [optimize.brentq(spare_energy, 1.1, 50, args=(ratio,)) for ratio in (1, 5)]
    spectrum = analyses.BoundarySpectrum(frequency_ratios=[1, 5], boundaries=["overturning"], spot_checks=0)
    # A rigid body is the limit of stiff corners: these are eight times as stiff as by default.
    result = spectrum.run(free_block(width=15, contact_stiffness=2.25e10))
    assert result.boundaries["overturning"].tolist() == pytest.approx(exact, rel=0.02)


def test_an_impact_keeps_about_housners_share_of_the_energy():
    block = free_block(width=7.5)
    gamma = block.slenderness_angle
    result = analyses.Pulse(amplitude_coefficient=4.5, frequency_ratio=5).run(block)
    after, before = (math.cos(gamma - peak) - math.cos(gamma) for peak, _ in result.sides)
    # The elastic corners rebound a little, which a rigid impact does not.
    assert after / before == pytest.approx((1 - 1.5 * math.sin(gamma) ** 2) ** 2, rel=0.05)


def test_the_papers_impulse_is_three_quarters_of_that_from_angular_momentum():
    h, radius = 15, math.hypot(15, 2.5)
    spin = math.sqrt(2 * g * (radius - h) / (4 / 3 * radius**2))
    velocity = 4 / 3 * radius**2 * spin / h
    assert rocking.overturning_impulse(**SIZE) == pytest.approx(0.75 * SIZE["mass"] * velocity)


def test_the_fits_are_a_plateau_and_then_a_slope():
    """Equations 12 and 14 at the paper's baseline, worked by hand."""
    baseline = {"aspect_ratio": 6, "horizontal_yield_ratio": 0.03, "vertical_period": 0.08}
    uplift = rocking.fitted_uplift_boundary([1, 10.8, 20, 40, 60], **baseline)
    assert uplift == pytest.approx([0.77, 0.77, 1.07, 2.76, 4.46], abs=0.005)
    assert rocking.fitted_rocking_boundary([10.8, 60], **baseline) == pytest.approx([4.87, 17.11], abs=0.005)
