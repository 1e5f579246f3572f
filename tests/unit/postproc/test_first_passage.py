import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from isobase.errors import InputError, IsobaseWarning
from isobase.postproc import first_passage_level, first_passage_reliability
from isobase.postproc.statistics.sample_intervals import (
    probability_interval,
    quantile_with_interval,
    sigma_with_interval,
)


def moments(sigma, omega2, q):
    return sigma**2, sigma**2 * omega2 * math.sqrt(1 - q**2), (sigma * omega2) ** 2


def test_the_papers_roof_gives_its_independently_computed_level():
    assert first_passage_level(0.991, moments(0.029769, 7.676, 0.2687), 20) == pytest.approx(
        0.12131, rel=1e-4
    )


def test_the_poisson_level_has_a_closed_form():
    expected = 2 * math.sqrt(2 * math.log(8 * 30 / math.pi / -math.log(0.9)))
    assert first_passage_level(0.9, moments(2, 8, 0.3), 30, poisson=True) == pytest.approx(expected)


def test_a_varying_response_matches_quadrature_of_the_papers_equation_2_2():
    def rate(t):
        r = 3 / math.sin(t)
        return 50 / math.pi * -math.expm1(-math.sqrt(math.pi / 2) * 0.3 * r) / math.expm1(r**2 / 2)

    times = np.pi * np.linspace(0, 1, 400) ** 1.5
    found = first_passage_reliability(3, moments(np.sin(times), 50, 0.3), times=times)
    assert found == pytest.approx(math.exp(-integrate.quad(rate, 0.2, math.pi - 0.2)[0]), rel=1e-5)


def test_a_level_below_the_normal_quantile_is_called_unsafe():
    with pytest.warns(IsobaseWarning, match="unsafe"):
        assert first_passage_level(0.99, moments(1, 7, 0.0004), 20) < stats.norm.isf(0.005)


@given(st.floats(1e-6, 1e9), st.floats(0.5, 300), st.floats(0.01, 1), st.floats(0.01, 1 - 1e-9))
def test_level_and_reliability_reverse_each_other(sigma, omega2, q, reliability):
    level = first_passage_level(reliability, moments(sigma, omega2, q), 20)
    found = first_passage_reliability(level, moments(sigma, omega2, q), 20)
    assert 1 - found == pytest.approx(1 - reliability, rel=1e-6)


@pytest.mark.parametrize(
    ("arguments", "keys", "message"),
    [
        ((1.0, (1, 7, 53), 20), {}, "between 0 and 1"),
        ((99, (1, 7, 53), 20), {}, "between 0 and 1"),
        ((0.9, (1, 7, 53)), {}, "give a duration"),
        ((0.9, (1, 7, 53), -1), {}, "duration"),
        ((0.9, (1, 53, 7), 20), {}, "no spectrum allows"),
        ((0.9, (1, 7, 49), 20), {}, "pure sine"),
        ((0.9, (1, 7, math.inf), 20), {}, "finite"),
        ((0.9, (1, 7), 20), {}, "three numbers"),
        ((0.9, (1, 7, 53)), {"times": [0, 1]}, "three series of 2"),
        ((0.9, np.ones((3, 2))), {"times": [1, 0]}, "rising"),
        ((0.5, (1, 7, 53), 0.01), {"poisson": True}, "too few cycles"),
    ],
)
def test_bad_input_is_named(arguments, keys, message):
    with pytest.raises(InputError, match=message):
        first_passage_level(*arguments, **keys)


@pytest.mark.parametrize("averaged", [1, 10])
def test_the_interval_of_sigma_covers_the_truth_as_often_as_it_says(averaged):
    trials = (np.random.default_rng(1).standard_normal((2000, 60, averaged)) ** 2).mean(axis=2)
    covered = [low < 1 < high for _, (low, high) in (sigma_with_interval(each, 0.95) for each in trials)]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.02)


@pytest.mark.parametrize("count", [0, 3, 40])
def test_the_interval_of_a_probability_is_scipys_exact_one(count):
    assert probability_interval(count, 40, 0.9) == pytest.approx(
        stats.binomtest(count, 40).proportion_ci(0.9)
    )


def test_a_quantile_beyond_the_samples_is_not_made_up():
    level, (low, high) = quantile_with_interval(np.arange(1.0, 20), 0.99, 0.95)
    assert (level, low, high) == (None, 18, None)
    assert quantile_with_interval(np.arange(1.0, 20), 0.5, 0.95)[0] == 10
