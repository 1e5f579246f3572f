"""The annual rate of collapse, and the warnings of a curve that is too short."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from isobase.errors import InputError
from isobase.motions import HazardCurve
from isobase.units import g

CURVED = HazardCurve(
    pga=["0.01 g", "0.05 g", "0.1 g", "0.2 g", "0.4 g", "0.8 g", "1.5 g", "3 g"],
    annual_rate=[0.2, 0.03, 0.01, 0.01, 8e-4, 9e-5, 4e-6, 1e-8],
)


def power_law(low, high, k=2.5, points=7):
    levels = np.geomspace(low, high, points)
    return HazardCurve(pga=levels * g, annual_rate=1e-4 * levels**-k)


def cornell(median, dispersion, k=2.5):
    """Cornell et al. (2002), for the hazard 1e-4·(PGA/g)^−k."""
    return 1e-4 * (median / g) ** -k * np.exp(k**2 * dispersion**2 / 2)


def by_quadrature(curve, median, dispersion):
    """The definition, ∫ F·|dλ|, which is not the form that the curve integrates."""
    fragility = stats.norm(np.log(median), dispersion).cdf
    total = fragility(np.log(curve.pga[-1])) * curve.annual_rate[-1]
    for (a, high), (b, low) in itertools.pairwise(zip(np.log(curve.pga), curve.annual_rate, strict=True)):
        k = np.log(high / low) / (b - a)

        def density(u, k=k, a=a, high=high):
            return fragility(u) * k * high * np.exp(-k * (u - a))

        total += integrate.quad(density, a, b, epsabs=0, epsrel=1e-10)[0]
    return total


@pytest.mark.parametrize("k", [1, 2.5, 4])
@pytest.mark.parametrize("dispersion", [0, 1e-9, 0.3, 0.8])
def test_a_power_law_gives_the_closed_form_of_cornell(k, dispersion):
    rate = power_law(1e-6, 1e4, k).collapse_rate(0.9 * g, dispersion)
    assert rate == pytest.approx(cornell(0.9 * g, dispersion, k), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("median", "dispersion"), [(8, 0.4), (0.05, 0.5), (1.5, 0.05), (300, 0.2), (8, 30), (1e4, 1e6)]
)
def test_a_curved_hazard_agrees_with_quadrature(median, dispersion):
    expected = by_quadrature(CURVED, median, dispersion)
    assert CURVED.collapse_rate(median, dispersion) == pytest.approx(expected, rel=1e-8, abs=0)


def test_a_step_gives_the_hazard_at_its_median_and_nothing_is_extrapolated():
    rates = CURVED.collapse_rate([0.001 * g, *CURVED.pga, 3.01 * g], 0)
    np.testing.assert_allclose(rates, [0.2, *CURVED.annual_rate, 0], rtol=1e-12)


def test_arrays_broadcast_with_their_limits_and_nan():
    rates = CURVED.collapse_rate(np.array([[0], [np.inf], [np.nan]]), np.array([0, 0.4, 1e300, np.nan]))
    np.testing.assert_allclose(rates, [[0.2, 0.2, 0.2, np.nan], [0, 0, 0, np.nan], [np.nan] * 4])
    assert CURVED.collapse_rate(5, np.inf) == pytest.approx(0.2 / 2)  # the fragility is 1/2 throughout


@pytest.mark.parametrize("fragility", [(-1, 0.4), (5, -0.4)])
def test_a_negative_fragility_is_refused(fragility):
    with pytest.raises(InputError, match="cannot be negative"):
        CURVED.collapse_rate(*fragility)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    steps=st.lists(st.tuples(st.floats(1e-3, 2), st.floats(0, 12)), max_size=8),
    median=st.floats(1e-3, 1e4),
    dispersion=st.floats(1e-6, 1e9),
)
def test_any_rate_lies_between_the_sums_of_rectangles(steps, median, dispersion):
    rises, falls = np.cumsum([(0, 0), (1, 1), *steps], axis=0).T
    curve = HazardCurve(pga=0.1 * np.exp(rises), annual_rate=np.exp(-falls))
    fragility = stats.norm.cdf(np.log(np.array(curve.pga) / median) / dispersion)
    within = -np.diff(curve.annual_rate, append=0)
    least, most = within @ fragility, within @ np.r_[fragility[1:], fragility[-1]]
    assert (
        least * (1 - 1e-9) - 1e-300 <= curve.collapse_rate(median, dispersion) <= most * (1 + 1e-9) + 1e-300
    )
    assert len(curve.coverage_warnings(median, dispersion)) <= 2


def test_a_wide_curve_or_an_unknown_fragility_has_no_warning():
    assert CURVED.coverage_warnings(0.8 * g, 0.4) == []
    assert power_law(0.5, 0.6).coverage_warnings(np.nan, 0.4) == []


def test_a_late_start_is_told_with_the_share_that_cornell_gives_and_a_pga_that_is_enough():
    curve = power_law(0.6, 20)
    (text,) = curve.coverage_warnings(g, 0.4)
    share, level = re.fullmatch(r".*starts at 0.6 g.* about (\d+) % higher.* down to (.*) g\.", text).groups()
    assert int(share) == round(100 * (cornell(g, 0.4) / by_quadrature(curve, g, 0.4) - 1))
    assert power_law(float(level), 20).coverage_warnings(g, 0.4) == []


def test_an_early_end_is_told_with_its_bound_and_a_pga_that_is_enough():
    curve = power_law(0.01, 1)
    (text,) = curve.coverage_warnings(g, 0.4)
    share, level = re.fullmatch(r".*ends at 1 g.* up to (\d+) % higher.* up to (.*) g\.", text).groups()
    assert int(share) == round(100 * 0.5e-4 / by_quadrature(curve, g, 0.4))  # half survive the median
    assert power_law(0.01, float(level)).coverage_warnings(g, 0.4) == []


def test_a_step_beyond_either_end_is_told():
    assert (
        "over 100 times as high: extend the curve up to 3 g"
        in power_law(0.1, 1).coverage_warnings(2.5 * g, 0)[0]
    )
    assert "about 5.7 times as high" in power_law(0.1, 1).coverage_warnings(0.05 * g, 0)[0]  # 2^2.5
