import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from isobase.errors import InputError, IsobaseWarning
from isobase.postproc import (
    Moments,
    reliability,
    reliability_index,
    robustness_index,
    sample_moments,
    taylor_moments,
)
from isobase.postproc.statistics.density import Densities, betas, is_two_valued
from isobase.postproc.statistics.intervals import Bootstrap, share
from isobase.postproc.statistics.robustness import robustness_estimate

Z = np.random.default_rng(1).lognormal(0.9, 0.2, size=20) - 1


def moments_on_grid(z, density):
    weights = density / density.sum()
    mean = weights @ z
    m2, m3, m4 = (weights @ (z - mean) ** power for power in (2, 3, 4))
    return mean, math.sqrt(m2), m3 / m2**1.5, m4 / m2**2 - 3


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_sample_moments_are_scipys(scale):
    found = sample_moments(Z * scale)
    assert (found.mean / scale, found.std / scale) == pytest.approx((Z.mean(), Z.std(ddof=1)))
    assert (found.skewness, found.excess_kurtosis) == pytest.approx((stats.skew(Z), stats.kurtosis(Z)))


@pytest.mark.parametrize(
    ("values", "key"),
    [((1, -1, 0, 0), "std"), ((math.nan, 1, 0, 0), "mean"), ((1, 1, 2, 1), "excess_kurtosis")],
)
def test_impossible_moments_are_refused(values, key):
    with pytest.raises(InputError, match=key):
        Moments(*values)


@pytest.mark.parametrize("samples", [[1, math.nan, 2], [[1, 2], [3, 4]], ["a"], 3.0])
def test_bad_samples_are_refused(samples):
    with pytest.raises(InputError, match="samples"):
        reliability(samples)


def test_taylor_moments_of_a_sum_are_those_of_the_summed_gamma_variable():
    def gamma(shape):
        mean, variance, skewness, kurtosis = stats.gamma(shape).stats("mvsk")
        return Moments(mean, math.sqrt(variance), skewness, kurtosis)

    found = taylor_moments(lambda a, b: a + b, {"b": gamma(2), "a": gamma(5)})
    assert vars(found) == pytest.approx(vars(gamma(7)), rel=1e-6)


def test_taylor_moments_of_a_quadratic_meet_an_exact_enumeration():
    def g(x, y):
        return 3 + x - 2 * y + 0.004 * x * x + 0.01 * x * y - 0.003 * y * y

    xs, ys = np.array([-1.0, 0, 0, 1]), np.array([-1.0, -0.5, 0, 0, 1, 1, 1.0])
    variables = [Moments(*moments_on_grid(values, np.ones(values.size))) for values in (xs, ys)]
    z = np.array([g(x, y) for x, y in itertools.product(xs, ys)])
    mean, std, skewness, _ = moments_on_grid(z, np.ones(z.size))
    found = taylor_moments(g, variables)
    assert (found.mean, found.std) == pytest.approx((mean, std), rel=1e-8)
    # The curvature adds 0.01 to the skewness; the terms left out are of its square.
    assert found.skewness == pytest.approx(skewness, abs=1e-4)


def test_strong_curvature_is_told():
    with pytest.warns(IsobaseWarning, match="curvature"):
        taylor_moments(lambda x: x * x, [Moments(2.9, 1)])
    with pytest.raises(InputError, match="too curved"):
        taylor_moments(lambda x: x * x, [Moments(0, 1)])


@pytest.mark.parametrize("mean", [-40, -2, 0, 0.3, 40])
@pytest.mark.parametrize("shape", [(0, 0), (1e-9, 0), (0, 1e-9), (0, -1e-9), (-1e-9, 2e-7)])
def test_near_normal_moments_give_mean_over_std(mean, shape):
    assert reliability_index(Moments(mean, 1, *shape)) == pytest.approx(mean, rel=2e-3, abs=1e-5)


@pytest.mark.parametrize(("b", "c"), [(2, 3), (-2, 1), (-8, 0.5), (-8, -1.5), (-30, 0)])
@pytest.mark.parametrize("shift", [-1.0, 1.0, 4.5])
def test_a_quartic_exponential_is_recovered_from_its_moments(b, c, shift):
    def density(x):
        return np.exp(-((x * x + b / 2) ** 2) - c * x)

    x = np.linspace(-7, 7, 20001)
    tail = integrate.quad(density, -8, -shift, epsabs=0, limit=200)[0] / np.trapezoid(density(x), x)
    found = reliability_index(Moments(*moments_on_grid(x + shift, density(x))))
    assert found == pytest.approx(stats.norm.isf(tail), rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    ("shape", "name"),
    [
        ((0.5, -0.3), "maximum entropy"),
        ((-2, 6), "maximum entropy"),
        ((1, -0.99), "maximum entropy"),
        ((0.6, 2), "maximum entropy"),
        ((0, 1), "Pearson type VII"),
        ((-0.1, 1), "Pearson type IV"),
    ],
)
def test_the_fitted_density_has_the_moments_and_the_tail(shape, name):
    found = reliability(Moments(3, 2, *shape))
    z = np.linspace(-300, 300, 120001)
    density = found.density_at(z)
    assert found.density == name
    assert any("Pearson" in text for text in found.warnings) == name.startswith("Pearson")
    assert moments_on_grid(z, density) == pytest.approx((3, 2, *shape), abs=1e-4)
    assert found.failure_probability == pytest.approx(np.trapezoid(density[:60001], z[:60001]), rel=1e-2)


def test_every_feasible_shape_has_a_finite_beta():
    s, gap = (grid.ravel() for grid in np.meshgrid(np.linspace(-6, 6, 41), np.geomspace(1e-4, 300, 40)))
    k = s**2 - 2 + gap
    found = betas(np.array([0 * s + 4, 0 * s + 1, s, k]))
    assert np.array_equal(np.isnan(found), is_two_valued(s, k))
    assert np.nanmin(found) >= stats.norm.isf(1 / 17)  # Cantelli's inequality


@given(st.floats(-3, 3), st.floats(0.01, 20), st.floats(0, 30))
def test_beta_is_mirrored_and_rises_with_the_mean(s, gap, mean):
    densities = Densities(np.array([s, -s, s]), np.full(3, s * s - 2 + gap))
    beta, mirrored, higher = densities.beta(np.array([mean, -mean, mean + 0.5]))
    assert mirrored == pytest.approx(-beta, abs=1e-6)
    assert higher >= beta - 1e-9


def test_a_probability_below_the_smallest_float_keeps_its_logarithm():
    found = reliability(Moments(50, 1))
    assert found.log10_failure_probability == pytest.approx(stats.norm.logsf(50) / math.log(10))


@pytest.mark.parametrize(
    ("samples", "why"),
    [([], "at least 8"), (Z[:7], "at least 8"), ([0.1] * 20, "no scatter"), ([1, 2] * 9, "two values")],
)
def test_no_beta_comes_with_its_reason(samples, why):
    found = reliability(samples)
    assert found.beta is None
    assert why in found.reason


def test_only_an_extrapolation_is_warned_of():
    assert "beyond what 20 samples can support" in reliability(Z, resamples=0).warnings[0]
    assert reliability(Z - np.median(Z), resamples=0).warnings == ()


def test_the_lognormal_fit_meets_scipys_distribution_from_either_side():
    ratio = stats.lognorm(0.2, scale=2.0)
    found = reliability(Moments(ratio.mean() - 1, ratio.std()))
    assert found.lognormal_beta == pytest.approx(stats.norm.isf(ratio.cdf(1)))
    found = reliability(Moments(3 - ratio.mean(), ratio.std()), lognormal_origin=3)
    assert found.lognormal_beta == pytest.approx(stats.norm.isf(ratio.sf(3)))
    assert reliability([*Z, -2], resamples=0).lognormal_beta is None


def test_the_interval_is_seeded_and_meets_scipys_bootstrap():
    z = np.random.default_rng(2).normal(1, 1, 100)
    found = reliability(z)
    other = stats.bootstrap(
        [z],
        lambda x: reliability_index(sample_moments(x)),
        n_resamples=400,
        method="percentile",
        vectorized=False,
        rng=5,
    )
    assert found.beta_interval == pytest.approx(other.confidence_interval, abs=0.06)  # of sampling
    assert found == reliability(z) != reliability(z, seed=1)


def test_resamples_without_a_value_count_against_both_ends():
    values = np.array([*range(98), math.nan, math.nan])
    assert Bootstrap(0, 100, 0.9).interval(values) == (3, 94)
    found = reliability([1, 1, 1, 1, 2, 2, 2, 3])
    assert found.resamples_without_beta == pytest.approx(1000 * (7 / 8) ** 8, abs=70)
    assert found.beta_interval == (-math.inf, math.inf)
    assert "unbounded" in found.warnings[-1]


@pytest.mark.parametrize("count", [0, 3, 20])
def test_a_share_has_scipys_exact_interval(count):
    assert share(count, 20).interval == pytest.approx(stats.binomtest(count, 20).proportion_ci())


def test_the_index_has_no_value_unless_damage_lowers_beta():
    assert robustness_index(4, -1) == 0.8
    assert [robustness_index(*pair) for pair in [(3, 3), (3, 4), (None, 2)]] == [None] * 3
    found = robustness_estimate(Z, Z + 1, resamples=100)
    assert (found.index, found.resamples_without_index) == (None, 100)
    assert "no finite value" in found.reason


def test_pairs_are_resampled_together():
    paired = robustness_estimate(Z + 0.2, Z, resamples=200)
    shuffled = robustness_estimate(Z + 0.2, Z[::-1], resamples=200)
    assert paired.damaged == reliability(Z, resamples=200)
    assert paired.index_interval[0] < paired.index < paired.index_interval[1] < math.inf
    assert shuffled.index_interval[1] == math.inf
    assert "no upper end" in shuffled.warnings[-1]


@pytest.mark.parametrize("failed", [0, 5])
def test_with_safe_survivors_the_total_probability_has_the_exact_interval_of_the_share(failed):
    found = robustness_estimate(Z + 3, Z + 2, failed).total_failure
    assert found.value == pytest.approx(failed / (20 + failed), abs=1e-6)
    assert found.interval == pytest.approx(stats.binomtest(failed, 20 + failed).proportion_ci(), abs=3e-3)


def test_the_total_probability_adds_the_survivors_failures():
    found = robustness_estimate(Z, Z - 1.3, 5, resamples=0)
    assert found.total_failure.value == pytest.approx(0.2 + 0.8 * stats.norm.sf(found.damaged.beta))
    assert robustness_estimate([2, 2, 3], [1, -1, 1], 17).total_failure == share(18, 20)
    assert robustness_estimate([], [], 20).total_failure.value == 1
