import math

import numpy as np
import pytest
import scipy
from example_files import assert_every_figure_draws
from frame_cases import TINY
from hypothesis import given
from hypothesis import strategies as st
from suite_cases import LAYER, PAIRS, RECORDS, RUNNER, tower

from isobase import analyses, models, motions
from isobase.analyses.seismic.ida import search
from isobase.analyses.seismic.many.direct import DirectRuns
from isobase.engine import Stepper, ops
from isobase.errors import AnalysisError, InputError
from isobase.reference.lanes.intensity_search import first_crossing, scan_between
from isobase.units import g

SQUARED = (math.tau / 2.0) ** 2
LINEAR = models.IsolationLayer(
    x=[-6, 6], y=[-4, 4], mass=1e6, damping=0.05, bearing={"k1": 1e6 * SQUARED / 4}
)
IDA = analyses.IDA(records=RECORDS, limit_states={"moat": {"peak_bearing_displacement": 0.3}})
# The PGA at which each record's spectral displacement is 0.3 m.
EXACT = np.array([0.3 * SQUARED * each.pga / motions.response_spectrum(each, 2.0) for each in RECORDS])


def test_a_linear_layer_has_the_closed_form_intensities_fit_and_rate():
    levels = np.geomspace(0.01, 20, 12)
    hazard = motions.HazardCurve(pga=tuple(g * levels), annual_rate=tuple(1e-4 * levels**-2.5))
    states = {
        "moat": {"peak_bearing_displacement": 0.3},
        "shear": {"peak_bearing_shear": 0.6e6 * SQUARED / 4},
    }
    result = IDA.replace(hazard=hazard, limit_states=states).run(LINEAR, runner=RUNNER)
    assert list(result.intensities["intensity"]) == pytest.approx([*EXACT, *2 * EXACT], rel=3e-3)
    moat, (median, dispersion) = (
        result.fragility["moat"],
        (np.exp(np.log(EXACT).mean()), np.log(EXACT).std(ddof=1)),
    )
    assert (moat.median, moat.dispersion) == pytest.approx((median, dispersion), rel=3e-3)
    cornell = 1e-4 * (median / g) ** -2.5 * math.exp((2.5 * dispersion) ** 2 / 2)
    assert moat.annual_rate == pytest.approx(cornell, rel=0.01)
    assert moat.annual_rate_interval[0] < cornell < moat.annual_rate_interval[1]
    assert result.reference_difference < 3e-3
    assert result.summary()["fragility"]["moat"]["median"] == moat.median
    assert_every_figure_draws(result)


def test_censored_records_stay_in_the_fit():
    highest = float(np.sort(EXACT)[-3:-1].mean())
    result = IDA.replace(highest_pga=highest).run(LINEAR, runner=RUNNER)
    assert list(result.intensities["outcome"] == "censored") == list(highest < EXACT)
    data = scipy.stats.CensoredData(np.log(EXACT[highest > EXACT]), right=[math.log(highest)] * 2)
    assert result.fragility["moat"].median == pytest.approx(math.exp(scipy.stats.norm.fit(data)[0]), rel=0.01)
    assert "Censored records: 2 of 6." in result.answer()[0]


def test_by_default_a_record_is_censored_at_10_g_in_its_own_intensity():
    never = {"never": {"peak_base_shear": 1e10}}
    result = IDA.replace(records=RECORDS[:1], limit_states=never, intensity="sa", period=2).run(
        LINEAR, runner=RUNNER
    )
    assert result.intensities["intensity"][0] == pytest.approx(10 * g * 0.3 * SQUARED / EXACT[0])
    assert (result.fragility["never"].median, result.comparison, result.failure()) == (None, None, None)
    assert_every_figure_draws(result)


def test_a_failed_run_is_unresolved_and_reaches_nothing(monkeypatch):
    peaks, limit = DirectRuns.peaks, float(np.sort(EXACT)[-2:].mean()) / RECORDS[0].pga

    def failing(self, scale, watch=None):
        if scale > limit:
            raise AnalysisError("it did not converge")
        return peaks(self, scale, watch)

    monkeypatch.setattr(DirectRuns, "peaks", failing)
    result = IDA.run(LINEAR, runner=RUNNER)
    assert list(result.intensities["outcome"] == "unresolved") == list(EXACT.max() == EXACT)
    assert (result.fragility["moat"].unresolved, result.fragility["moat"].censored) == (1, 0)
    assert any("it did not converge" in text for text in result.warnings)


def test_a_failure_in_opensees_keeps_the_limit_that_was_exceeded_before_it(monkeypatch):
    attempt = Stepper.attempt
    monkeypatch.setattr(Stepper, "attempt", lambda self, size: ops.getTime() < 0.9 and attempt(self, size))
    limits = {"near": {"peak_bearing_displacement": 1e-5}, "far": {"peak_bearing_displacement": 2.0}}
    found = search.in_opensees(search.RecordCase(LINEAR, RECORDS[0], "x", 0.01, limits, (4.0, 5.0)))
    assert found["found"]["far"] == (0.0, math.inf)
    assert [run[1] for run in found["runs"]] == ["unresolved"] * len(found["runs"])
    assert search.Run(*found["runs"][-1][1:]).utilisation(limits["near"]) > 1


@given(st.floats(0.01, 9.9), st.floats(0.5, 3))
def test_the_search_finds_any_rising_crossing(crossing, power):
    low, high = first_crossing(lambda at: (at / crossing) ** power, scan_between(0.05, 10))
    assert low == high == pytest.approx(crossing, rel=1e-3)


def test_the_search_goes_past_a_failed_run_and_keeps_the_bounds_of_a_gap():
    def failing_between(first, last):
        return first_crossing(lambda at: math.nan if first < at < last else at / 1.25, scan_between(0.05, 10))

    assert failing_between(0, 0.05) == failing_between(1.13, 1.15) == pytest.approx((1.25, 1.25))
    low, high = failing_between(1.1, 1.3)
    assert 1 < low <= 1.1 < 1.3 <= high < 1.4
    assert failing_between(1, 99) == (pytest.approx(0.99, abs=0.01), math.inf)


def test_three_records_give_no_interval_and_say_so():
    result = IDA.replace(records=[PAIRS[0], RECORDS[2]]).run(LINEAR, runner=RUNNER)
    assert "too few records for an interval" in result.answer()[0]
    assert any("useful interval. Add records." in text for text in result.warnings)


def test_a_threshold_that_gravity_reaches_is_refused():
    layer = LAYER.replace({"bearing.compression_stiffness": 2e9})
    with pytest.raises(InputError, match=r"^limit_states\.a\.peak_bearing_compression: gravity alone"):
        IDA.replace(limit_states={"a": {"peak_bearing_compression": "1000 kN"}}).run(layer, runner=RUNNER)


@pytest.mark.slow
def test_both_solvers_find_the_same_intensities_on_a_shear_building():
    states = {"either": {"peak_drift_ratio": "0.03 %", "peak_floor_acceleration": "0.3 g"}}
    ida = IDA.replace(records=RECORDS[:2], limit_states=states, direction="y", lowest_pga="0.2 g")
    direct, exact = (ida.replace(solver=each).run(tower(), runner=RUNNER) for each in ("direct", "opensees"))
    assert list(direct.intensities["intensity"]) == pytest.approx(
        list(exact.intensities["intensity"]), rel=0.01
    )
    assert set(exact.intensities["outcome"]) == {"reached"}


@pytest.mark.slow
@pytest.mark.longest
def test_a_frame_reaches_its_threshold_at_the_intensity_that_is_found():
    states = {"moat": {"peak_bearing_displacement": 0.05}}
    short = RECORDS[0].trimmed(0, 1.5)
    ida = IDA.replace(records=[short], limit_states=states, lowest_pga="0.3 g", dt=0.02)
    result = ida.run(TINY, runner=RUNNER)
    alone = analyses.TimeHistory(x=short.scaled(pga=result.intensities["pga"][0]), dt=0.02).run(TINY)
    assert alone.peak_bearing_displacement == pytest.approx(0.05, rel=0.005)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"limit_states": {"a": {"peak_drift_ratio": 0.01}}},
            r"^limit_states\.a\.peak_drift_ratio: .*no storeys",
        ),
        ({"limit_states": {"a": {"peak_bearing_uplift": 0.01}}}, "no compression_stiffness"),
        ({"limit_states": {"a": {"peak_damper_force": 1e5}}}, "no dampers"),
        (
            {"limit_states": {"a": {"peak_bearing_displacment": 0.3}}},
            "did you mean 'peak_bearing_displacement'",
        ),
        ({"limit_states": {"a": {}}}, r"^limit_states\.a: give at least one"),
        ({"limit_states": {}}, "^limit_states: "),
        ({"intensity": "sa"}, "^period: is missing"),
        ({"period": 2}, "^period: has no effect"),
        ({"records": [motions.Record([0, 0], 0.01)]}, "zero throughout"),
    ],
)
def test_bad_input_is_refused_by_key(changes, message):
    with pytest.raises(InputError, match=message):
        IDA.replace(changes).check(LAYER)
