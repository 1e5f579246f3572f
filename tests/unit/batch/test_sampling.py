"""Latin hypercubes, against scipy.stats's distributions and the closed forms of a ball."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from isobase.batch import ConvexSet, RandomVariable, latin_hypercube
from isobase.errors import InputError

MEAN, STD = 50.0, 10.0
GUMBEL_SCALE = STD * math.sqrt(6) / math.pi
DISTRIBUTIONS = {
    "normal": stats.norm(MEAN, STD),
    "lognormal": stats.lognorm(math.sqrt(math.log(1.04)), scale=MEAN / math.sqrt(1.04)),
    "gamma": stats.gamma(25, scale=2),
    "uniform": stats.uniform(MEAN - STD * math.sqrt(3), STD * math.sqrt(12)),
    "gumbel": stats.gumbel_r(MEAN - np.euler_gamma * GUMBEL_SCALE, GUMBEL_SCALE),
}


@pytest.mark.parametrize("name", DISTRIBUTIONS)
@given(samples=st.integers(1, 60), seed=st.integers(0, 2**40))
def test_each_stratum_of_the_distribution_has_one_sample(name, samples, seed):
    reference = DISTRIBUTIONS[name]
    assert (reference.mean(), reference.std()) == pytest.approx((MEAN, STD))
    variables = {"x": RandomVariable(distribution=name, cov="20 %")}
    drawn = [row["x"] for row in latin_hypercube({"x": MEAN}, variables, samples=samples, seed=seed)]
    assert sorted((reference.cdf(drawn) * samples).astype(int)) == list(range(samples))


# Closed forms at a cov v of 0.2: 3v + v³ for the lognormal, 2v for the gamma, and 12√6·ζ(3)/π³ for Gumbel's.
SKEWNESS = {"normal": 0, "uniform": 0, "gumbel": 1.139547, "lognormal": 0.608, "gamma": 0.4}


@pytest.mark.parametrize(
    ("name", "mean"), [*((name, MEAN) for name in SKEWNESS), *((name, -MEAN) for name in list(SKEWNESS)[:3])]
)
def test_three_moments_meet_their_closed_forms(name, mean):
    variables = {"x": RandomVariable(distribution=name, cov=0.2)}
    drawn = np.array([row["x"] for row in latin_hypercube({"x": mean}, variables, samples=50_000, seed=1)])
    assert (drawn.mean(), drawn.std()) == pytest.approx((mean, STD), rel=1e-3)
    assert stats.skew(drawn) == pytest.approx(SKEWNESS[name], abs=0.02)


@pytest.mark.parametrize("name", ["lognormal", "gamma"])
def test_a_positive_distribution_refuses_a_negative_mean(name):
    with pytest.raises(InputError, match=f"^x: a {name} variable is positive.*-50"):
        latin_hypercube({"x": -MEAN}, {"x": RandomVariable(distribution=name, cov=0.2)}, samples=3, seed=1)


@pytest.mark.parametrize("dimension", [1, 2, 3, 6])
def test_a_convex_set_is_sampled_evenly_over_its_ball(dimension):
    keys = [f"x{axis}" for axis in range(dimension)]
    ball = ConvexSet(deviation=0.2, axes=[[key] for key in keys])
    rows = latin_hypercube(dict.fromkeys(keys, 5.0), {}, [ball], samples=8000, seed=1)
    points = (pd.DataFrame(rows).to_numpy() / 5 - 1) / 0.2
    radii = np.linalg.norm(points, axis=1)
    assert radii.max() <= 1
    # The volume within a radius r is r^d, and each coordinate is a beta variable on -1 to 1.
    assert stats.kstest(radii**dimension, "uniform").statistic < 0.001
    marginal = stats.beta((dimension + 1) / 2, (dimension + 1) / 2, loc=-1, scale=2)
    assert min(stats.kstest(axis, marginal.cdf).pvalue for axis in points.T) > 0.01
    assert points.T @ points / len(points) == pytest.approx(np.eye(dimension) / (dimension + 2), abs=0.01)


def test_keys_on_one_axis_move_together_and_the_seed_decides():
    def draw(seed):
        bearing = ConvexSet(deviation=0.2, axes=[["fy"], ["k1", "k2"]])
        return latin_hypercube({"fy": 90, "k1": 9000, "k2": 900}, {}, [bearing], samples=5, seed=seed)

    assert [row["k1"] / row["k2"] for row in draw(1)] == pytest.approx([10] * 5)
    assert draw(1) == draw(1) != draw(2)


@pytest.mark.parametrize(
    ("means", "axes", "message"),
    [({"x": 0}, "y", "mean is zero"), ({"x": "B2"}, "y", "only a number"), ({"x": 1}, "x", "varied twice")],
)
def test_what_cannot_be_sampled_is_refused(means, axes, message):
    variables = {"x": RandomVariable(distribution="normal", cov=0.1)}
    with pytest.raises(InputError, match=f"^x: .*{message}"):
        latin_hypercube(
            {"y": 1, **means}, variables, [ConvexSet(deviation=0.1, axes=[[axes]])], samples=3, seed=1
        )


def test_a_cov_in_percent_without_its_sign_is_refused():
    with pytest.raises(InputError, match='write "14 %"'):
        RandomVariable(distribution="normal", cov=14)
