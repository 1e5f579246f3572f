import math

import numpy as np
import pytest
import scipy
from hypothesis import given, settings
from hypothesis import strategies as st

from isobase import motions
from isobase.errors import InputError
from isobase.postproc import fit_fragility, fit_fragility_to_counts
from isobase.postproc.fragility.bounds import CollapseBounds
from isobase.postproc.fragility.from_intensities import fit_bounds, logarithms_of
from isobase.postproc.fragility.resampling import Floor
from isobase.postproc.fragility.structures import Structures, strengths_of
from isobase.postproc.statistics.intervals import Bootstrap

NORMAL = scipy.stats.norm
SAMPLE = np.random.default_rng(5).lognormal(0.0, 0.5, 20)


def test_whole_data_give_the_mean_and_the_deviation_of_the_logarithms():
    curve = fit_fragility(SAMPLE)
    assert math.log(curve.median) == pytest.approx(np.log(SAMPLE).mean())
    assert curve.dispersion == pytest.approx(np.log(SAMPLE).std(ddof=1))
    assert curve.at(0.7).value == pytest.approx(
        scipy.stats.lognorm.cdf(0.7, curve.dispersion, scale=curve.median)
    )
    assert curve.share_at([0.01, np.sort(SAMPLE)[4], 100]).tolist() == [0, 0.25, 1]


def test_the_interval_holds_the_exact_one_of_the_noncentral_t_and_little_more():
    curve = fit_fragility(SAMPLE, resamples=20_000)
    t = math.sqrt(20) * math.log(0.6 / curve.median) / curve.dispersion
    exact = [
        NORMAL.cdf(scipy.optimize.brentq(lambda z, p=p: scipy.stats.nct.cdf(t, 19, 20**0.5 * z) - p, -3, 1))
        for p in (0.975, 0.025)
    ]
    low, high = curve.at(0.6).interval
    assert 0.8 * exact[0] < low < 1.03 * exact[0]
    assert 0.98 * exact[1] < high < 1.1 * exact[1]


def test_censored_records_are_fitted_as_scipy_fits_them():
    values = np.random.default_rng(1).lognormal(0.0, 0.5, 2000)
    seen, censored = np.minimum(values, 1.1), values > 1.1
    mean, deviation = NORMAL.fit(scipy.stats.CensoredData.right_censored(np.log(seen), censored))
    curve = fit_fragility(seen, censored=censored, resamples=100)
    assert (curve.median, curve.dispersion) == pytest.approx((math.exp(mean), deviation), rel=5e-4)
    assert (curve.censored, curve.unresolved) == (censored.sum(), 0)


def test_bracketed_intensities_are_fitted_as_scipy_fits_them():
    values = np.random.default_rng(2).lognormal(0.0, 0.5, (1, 2000))
    is_bracketed = np.arange(2000)[None] < 600
    lower, upper = values * np.where(is_bracketed, 0.7, 1), values * np.where(is_bracketed, 1.1, 1)
    mean, deviation = NORMAL.fit(scipy.stats.CensoredData.interval_censored(*np.log([lower[0], upper[0]])))
    curve = fit_bounds(CollapseBounds(lower, upper, is_bracketed), Bootstrap(0, 100, 0.95))
    assert (curve.median, curve.dispersion) == pytest.approx((math.exp(mean), deviation), rel=5e-4)


def drawn(generator, structures, records, of_structures):
    """Logarithms with a deviation of 0.6 in all, of which the structures have this share."""
    of_records = math.sqrt(0.6**2 - of_structures**2 - 0.1**2)
    shared = generator.normal(0, of_structures, (structures, 1)) + generator.normal(0, of_records, records)
    return np.exp(shared + generator.normal(0, 0.1, (structures, records)))


@pytest.mark.parametrize(
    ("structures", "records", "of_structures", "highest"),
    [(1, 20, 0.0, np.inf), (20, 20, 0.2, np.inf), (10, 20, 0.5, np.inf), (1, 20, 0.0, 1.3)],
)
def test_the_95_percent_interval_covers_a_known_lognormal_about_that_often(
    structures, records, of_structures, highest
):
    generator, runs, levels = np.random.default_rng(0), 300, np.array([0.3, 0.6, 1.0])
    covered = np.zeros(3)
    for run in range(runs):
        values = drawn(generator, structures, records, of_structures)
        curve = fit_fragility(np.minimum(values, highest), censored=values > highest, seed=run, resamples=300)
        low, high = np.transpose([curve.at(level).interval for level in levels])
        true = NORMAL.cdf(np.log(levels) / 0.6)
        covered += (low <= true) & (true <= high)
    # 95 % of 300 has a standard error of 1.3 %.
    assert covered / runs == pytest.approx([0.95] * 3, abs=0.035)


def test_the_interval_of_counts_covers_a_known_lognormal_about_that_often():
    generator, levels, covered = np.random.default_rng(0), np.array([0.4, 0.7, 1.0, 1.5]), 0
    for run in range(200):
        collapses = generator.binomial(40, NORMAL.cdf(np.log(levels) / 0.5))
        low, high = fit_fragility_to_counts(levels, collapses, 40, seed=run, resamples=300).at(0.7).interval
        covered += low <= NORMAL.cdf(math.log(0.7) / 0.5) <= high
    assert covered / 200 == pytest.approx(0.95, abs=0.04)


def test_copies_of_a_structure_do_not_narrow_the_interval():
    one, copies = fit_fragility(SAMPLE), fit_fragility(np.tile(SAMPLE, (50, 1)))
    assert copies.at(0.7).interval == pytest.approx(one.at(0.7).interval, rel=0.1)
    assert copies.records_share(0.7) == pytest.approx(1)


def test_it_says_whether_records_or_structures_limit_the_answer():
    generator = np.random.default_rng(3)
    assert fit_fragility(drawn(generator, 20, 20, 0.15)).records_share(0.8) > 0.8
    assert fit_fragility(drawn(generator, 10, 40, 0.55)).records_share(0.8) < 0.2


def test_an_unresolved_trial_is_no_collapse_and_the_interval_holds_both_extremes():
    unresolved = np.arange(25) >= 20
    curve = fit_fragility(np.append(SAMPLE, np.zeros(5)), unresolved=unresolved)
    without = fit_fragility(SAMPLE)
    assert (curve.at(0.3).value, curve.floor) == (pytest.approx(without.at(0.3).value), 0)
    assert curve.at(0.01).interval[1] > 5 / 25
    assert curve.at(100).interval[0] < 20 / 25
    survived_far = fit_fragility(np.append(SAMPLE, np.full(5, 3.0)), unresolved=unresolved)
    assert survived_far.median > without.median
    assert survived_far.share_at(100) == 20 / 25


def test_structures_that_fail_with_no_earthquake_are_the_floor():
    table = np.vstack([np.zeros((2, 20)), np.tile(SAMPLE, (8, 1))])
    curve, standing = fit_fragility(table), fit_fragility(SAMPLE)
    assert (curve.floor, curve.median) == pytest.approx((0.2, standing.median))
    assert curve.at(0.7).value == pytest.approx(0.2 + 0.8 * standing.at(0.7).value)
    bounds = CollapseBounds(table, table, np.zeros(table.shape, dtype=bool))
    given = fit_bounds(bounds, Bootstrap(0, 500, 0.95), Floor(0.1, np.full(500, 0.1)))
    assert (given.at(1e-4).value, *given.at(1e-4).interval) == pytest.approx([0.1] * 3)


@pytest.mark.parametrize(
    ("intensities", "censored", "reason", "median"),
    [
        ([0.5, 2.0], None, "at least 3 records, and there are only 2", 1.0),
        ([[0.5], [2.0], [1.0], [1.0]], None, "there is only 1", 1.0),
        ([1, 2, 9, 9, 9], [0, 0, 1, 1, 1], "a collapse under at least 3", None),
        ([[0.5] * 3, [2] * 3], None, "all alike", 1.0),
        ([[0, 0, 0]] * 3, None, "no earthquake", None),
    ],
)
def test_data_too_few_for_a_dispersion_give_what_they_can(intensities, censored, reason, median):
    curve = fit_fragility(intensities, censored=censored)
    assert (curve.dispersion, curve.median) == (None, median and pytest.approx(median))
    assert reason in curve.reason
    assert curve.at(1.5).value == np.mean(np.array(intensities) <= 1.5)
    assert np.ptp(curve.at(1.5).interval) > 0.5
    with pytest.raises(InputError, match="needs a fragility curve"):
        curve.risk(motions.HazardCurve(pga=[1, 2], annual_rate=[0.01, 0.001]))


def test_with_no_curve_the_interval_says_nothing_beyond_the_trials():
    survivors = fit_fragility([1] * 20, censored=[True] * 20)
    assert survivors.at(0.9).interval == pytest.approx((0, 1 - 0.025 ** (1 / 20)))  # Clopper and Pearson
    assert survivors.at(5).interval == (0, 1)
    assert fit_fragility_to_counts([0.5, 1, 2], [0, 20, 40], 40).at(0.99).interval[1] > 0.5


def test_the_steps_are_those_of_kaplan_and_meier_in_scipy():
    censored = np.arange(20) % 3 == 0
    expected = scipy.stats.ecdf(scipy.stats.CensoredData.right_censored(SAMPLE, censored)).cdf
    assert fit_fragility(SAMPLE, censored=censored).share_at(SAMPLE) == pytest.approx(
        expected.evaluate(SAMPLE)
    )


def test_counts_give_the_maximum_that_a_general_optimiser_finds():
    levels, collapses, trials = (
        np.array([0.3, 0.5, 0.9, 1.4]),
        np.array([1, 2, 9, 11]),
        np.array([30, 12, 20, 14]),
    )

    def misfit(values):
        chances = NORMAL.cdf(np.log(levels / values[0]) / values[1])
        return -scipy.stats.binom.logpmf(collapses, trials, chances).sum()

    best = scipy.optimize.minimize(misfit, [1, 0.5], method="Nelder-Mead", tol=1e-10).x
    curve = fit_fragility_to_counts(levels, collapses, trials)
    assert (curve.median, curve.dispersion) == pytest.approx(best, rel=1e-6)
    unsure = fit_fragility_to_counts(levels, collapses, trials + 6, unresolved=6)
    assert unsure.median == pytest.approx(curve.median)
    assert (
        unsure.at(0.5).interval[1] > fit_fragility_to_counts(levels, collapses + 6, trials + 6).at(0.5).value
    )


@pytest.mark.parametrize(
    ("collapses", "reason"),
    [
        ([0, 0, 0], "some trials that collapsed"),
        ([0, 4, 10], "add intensities"),
        ([8, 5, 2], "does not rise"),
    ],
)
def test_counts_with_no_maximum_give_no_curve(collapses, reason):
    curve = fit_fragility_to_counts([1, 2, 3], collapses, 10)
    assert curve.median is None
    assert reason in curve.reason


def test_the_risk_is_the_closed_form_of_cornell_and_its_interval_holds_it():
    levels = np.geomspace(1e-3, 1e3, 7)
    curve = fit_fragility(SAMPLE)
    risk = curve.risk(motions.HazardCurve(pga=tuple(levels), annual_rate=tuple(1e-4 * levels**-2.0)))
    assert risk.annual_rate == pytest.approx(1e-4 * curve.median**-2 * math.exp(2 * curve.dispersion**2))
    assert risk.probability_in_50_years == pytest.approx(1 - math.exp(-50 * risk.annual_rate))
    assert (
        risk.annual_rate_interval[0] < risk.annual_rate < risk.annual_rate_interval[1] < 5 * risk.annual_rate
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit_fragility([1, math.inf, 2]), "entry 2 is inf.*mark it censored"),
        (lambda: fit_fragility([[1, 2], [3, -1]]), "entry 2, 2 is -1"),
        (lambda: fit_fragility(["0.4 g"]), "plain numbers"),
        (lambda: fit_fragility([]), "plain numbers"),
        (lambda: fit_fragility([1, 2, 3], censored=[True]), "same shape"),
        (lambda: fit_fragility([1, 2], censored=[1, 0], unresolved=[1, 0]), "not also unresolved"),
        (lambda: fit_fragility(SAMPLE, resamples=5), "at least 100"),
        (lambda: fit_fragility(SAMPLE).at(0), "positive number"),
        (lambda: fit_fragility_to_counts([1, 2], [3, 12], 10), "entry 2 has 10, for 12 collapses"),
        (lambda: fit_fragility_to_counts([1, 2], [0.1, 0.5], 10), "whole number"),
        (lambda: fit_fragility_to_counts([0, 2], [0, 5], 10), "above zero"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.filterwarnings("error")
@settings(derandomize=True, max_examples=40, deadline=None)
@given(
    st.lists(st.tuples(st.floats(0.01, 100), st.sampled_from("cccsu")), min_size=1, max_size=12),
    st.floats(0.01, 100),
)
def test_any_data_give_a_rising_curve_within_its_interval_whatever_the_unit(trials, unit):
    values, ends = np.array([each for each, _ in trials]), np.array([each for _, each in trials])
    curve, scaled = (
        fit_fragility(each * values, censored=ends == "s", unresolved=ends == "u", resamples=100)
        for each in (1, unit)
    )
    found = [curve.at(level) for level in (0.013, 1.3, 130)]
    assert found[0].value <= found[1].value <= found[2].value
    assert all(0 <= each.interval[0] <= each.value <= each.interval[1] <= 1 for each in found)
    assert scaled.at(1.3 * unit).value == pytest.approx(found[1].value, abs=1e-5)


def weak_frames(generator, count):
    """Strengths are normal and cut off at zero, as those of a frame that barely stands. Records are
    lognormal."""
    scores = generator.normal(size=count)
    strengths = np.maximum(1.6 + 0.97 * scores + 0.243 * generator.normal(size=count), 0)
    table = strengths[:, None] * generator.lognormal(0, 0.4, 20)
    bounds = CollapseBounds(table, table, np.zeros(table.shape, dtype=bool))
    found = np.where(strengths > 0, strengths_of(logarithms_of(bounds, Bootstrap(0, 100, 0.95))), 0)
    return bounds, Structures(found, scores, 0.94)


def share_of_weak_frames(intensity):
    def collapses(strength):
        return NORMAL.pdf(strength, 1.6) * NORMAL.cdf(math.log(intensity / strength) / 0.4)

    return NORMAL.cdf(-1.6) + scipy.integrate.quad(collapses, 0, 10, points=[intensity])[0]


@pytest.mark.slow
@pytest.mark.longest
def test_structures_that_barely_stand_give_the_curve_of_a_quadrature_with_an_honest_interval():
    generator, floor = np.random.default_rng(0), Floor(NORMAL.cdf(-1.6), np.full(400, NORMAL.cdf(-1.6)))
    levels, found, covered = (0.2, 0.6, 1.5), [], []
    true = np.array([share_of_weak_frames(each) for each in levels])
    for run in range(100):
        bounds, structures = weak_frames(generator, 20)
        curve = fit_bounds(bounds, Bootstrap(run, 400, 0.95), floor, structures)
        at = [curve.at(each) for each in levels]
        found.append([each.value for each in at])
        covered.append(
            [each.interval[0] <= exact <= each.interval[1] for each, exact in zip(at, true, strict=True)]
        )
    assert np.mean(found, axis=0) == pytest.approx(true, rel=0.05)
    assert np.std(NORMAL.ppf(found), axis=0).max() < 0.15
    assert np.mean(covered, axis=0).min() > 0.9


def test_many_structures_give_their_own_shape_even_with_a_useless_predictor():
    generator = np.random.default_rng(1)
    strengths, of_records = (
        np.where(np.arange(2000) < 400, 0.2, 2.0),
        np.exp(0.3 * NORMAL.ppf([0.1, 0.3, 0.5, 0.7, 0.9])),
    )
    table = strengths[:, None] * of_records
    bounds = CollapseBounds(table, table, np.zeros(table.shape, dtype=bool))
    curve = fit_bounds(
        bounds, Bootstrap(0, 100, 0.95), None, Structures(strengths, generator.normal(size=2000), 0.9)
    )
    assert curve.at(0.6).value == pytest.approx(0.2, abs=0.02)
