import math

import numpy as np
import pytest
import scipy

from isobase._core import collecting
from isobase.analyses.robustness.fragility.floor import CapacityAtRest
from isobase.analyses.robustness.fragility.regression import Scatter
from isobase.batch import ConvexSet, RandomVariable, latin_hypercube
from isobase.postproc.statistics.intervals import Bootstrap

BOOTSTRAP = Bootstrap(0, 1000, 0.95)
VARIABLES = {key: RandomVariable(distribution="lognormal", cov=cov) for key, cov in (("r", 0.15), ("s", 0.2))}
SIGMAS = np.sqrt(np.log1p(np.array([0.15, 0.2]) ** 2))


def sampled(capacity, variables=VARIABLES, sets=(), samples=30):
    scatter = Scatter(variables, sets)
    means = {key: 1.0 for axis in scatter.axes for key in axis}
    factors = latin_hypercube(means, variables, sets, samples=samples, seed=1)
    return CapacityAtRest(scatter, factors, np.array([capacity(**each) for each in factors]))


def floor_of(capacity, *args, **options):
    at_rest = sampled(capacity, *args, **options)
    point = at_rest.design_point()
    return at_rest.floor(capacity(**point) if point else math.nan, "damaged", BOOTSTRAP)


@pytest.mark.parametrize("margin", [1.1, 2.0, 3.0])
def test_a_ratio_of_lognormals_has_its_closed_form(margin):
    beta = (math.log(margin) + (SIGMAS[1] ** 2 - SIGMAS[0] ** 2) / 2) / math.hypot(*SIGMAS)
    found = floor_of(lambda r, s: margin * r / s)
    assert (found.method, found.floor) == ("regression", pytest.approx(scipy.stats.norm.sf(beta), rel=0.02))
    assert found.design_point_error == pytest.approx(0, abs=1e-9)


def test_the_shares_are_those_of_the_variances():
    shares = sampled(lambda r, s: 2 * r**2 / s, samples=500).regression.shares
    variances = np.array([2, 1]) ** 2 * SIGMAS**2
    assert shares == pytest.approx([*variances / variances.sum(), 0], abs=0.01)


def test_other_distributions_and_a_convex_set_agree_with_a_plain_count():
    variables = {
        "d": RandomVariable(distribution="normal", cov=0.1),
        "q": RandomVariable(distribution="gamma", cov=0.45),
    }
    sets = [ConvexSet(deviation=0.2, axes=[["a"], ["b", "c"]])]
    generator, count = np.random.default_rng(0), 1_000_000
    radius, angle = 0.2 * np.sqrt(generator.random(count)), generator.uniform(0, 2 * math.pi, count)
    plain = {"d": generator.normal(1, 0.1, count), "q": generator.gamma(0.45**-2, 0.45**2, count)}

    def capacity(d, q, a, b, c=None):
        return 1.45 * a * b**0.5 / d / q**0.2

    counted = np.mean(capacity(**plain, a=1 + radius * np.cos(angle), b=1 + radius * np.sin(angle)) <= 1)
    assert floor_of(capacity, variables, sets).floor == pytest.approx(counted, rel=0.05)


def test_a_design_point_that_is_weaker_than_the_regression_raises_the_floor():
    plain = floor_of(lambda r, s: 3 * r / s)
    kinked = floor_of(lambda r, s: 3 * r / s * (0.8 if r / s < 0.4 else 1))
    assert kinked.design_point_error == pytest.approx(-0.2)
    assert kinked.floor > 10 * plain.floor


def test_a_floor_beyond_the_check_is_given_only_as_a_bound():
    found = floor_of(lambda r, s: 30 * r / s)
    assert (found.floor, found.interval) == (0, (0, 1e-6))


def test_samples_too_few_for_the_regression_give_a_lognormal_with_the_interval_of_the_noncentral_t():
    at_rest = sampled(lambda r, s: 1.5 * r / s, samples=4)
    found, logarithms = at_rest.floor(math.nan, "damaged", BOOTSTRAP), np.log(at_rest.capacities)
    z = -logarithms.mean() / logarithms.std(ddof=1)
    assert (found.method, found.floor) == ("lognormal", pytest.approx(scipy.stats.norm.cdf(z)))
    beyond = scipy.stats.nct.cdf(2 * z, 3, 2 * scipy.stats.norm.ppf(found.interval[1]))
    assert beyond == pytest.approx(0.025, abs=0.015)


def test_frames_that_fail_at_the_least_displacement_count_against_the_regression():
    at_rest, fails = sampled(lambda r, s: 30 * r / s), np.where(np.arange(30) < 6, 1.0, 0.0)
    found = at_rest.floor(math.nan, "damaged", BOOTSTRAP, fails)
    assert (found.method, found.floor) == ("count", 0.2)


def test_two_samples_or_a_capacity_of_zero_leave_the_count():
    few = floor_of(lambda r, s: 3 * r / s, samples=2)
    assert (few.method, few.floor, few.interval[1]) == ("count", 0, pytest.approx(1 - 0.025**0.5))
    cliff = floor_of(lambda r, s: 3.0 * r * (s < 1.2))
    assert (cliff.method, cliff.floor) == ("count", pytest.approx(0.15, abs=0.04))


def test_a_count_that_contradicts_the_regression_overrules_it():
    with collecting() as warnings:
        found = floor_of(lambda r, s: 1.001 + 50 * (r > 1) * r, samples=200)
    assert (found.method, found.floor) == ("count", 0)
    assert "0 of 200 damaged frames fail" in warnings[0]
