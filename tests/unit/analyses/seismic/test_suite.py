import dataclasses

import numpy as np
import pytest
from example_files import assert_every_figure_draws
from frame_cases import TINY
from suite_cases import LAYER, PAIRS, RECORDS, RUBBER, RUNNER, TARGET, tower

from isobase import analyses, batch, motions
from isobase.analyses.seismic.many.direct import DirectRuns
from isobase.errors import AnalysisError, InputError
from isobase.report.governing.registry import rows_of
from isobase.units import g

SUITE = analyses.Suite(records=PAIRS, target=TARGET, periods=[1.8, 3.2])


@pytest.fixture(scope="module")
def result():
    return SUITE.run(LAYER, runner=RUNNER)


def test_the_factors_follow_the_rule_of_scaling(result):
    periods = np.geomspace(1.8, 3.2, 50)
    target = 0.3 * g * 1.15 * 2.5 * 0.6 / periods * np.minimum(2 / periods, 1)
    spectra = np.array(
        [np.hypot(*(motions.response_spectrum(c, periods) for c in (p.x, p.y))) for p in PAIRS]
    )
    own = np.exp(np.log(target / spectra).mean(axis=1))
    factors = result.factors["factor"].to_numpy()
    assert factors / own == pytest.approx(result.common_factor)
    assert (factors @ spectra / 3 / target).min() == pytest.approx(1)


def test_the_mean_and_the_envelope_are_those_of_time_histories_in_opensees(result):
    runs = [
        analyses.TimeHistory(x=pair.x.scaled(factor=factor), y=pair.y.scaled(factor=factor)).run(LAYER)
        for pair, factor in zip(PAIRS, result.factors["factor"], strict=True)
    ]
    for name in (
        "peak_bearing_displacement",
        "peak_bearing_shear",
        "peak_base_shear",
        "peak_floor_acceleration",
    ):
        peaks = [getattr(each, name) for each in runs]
        found = getattr(result.mean, name), getattr(result.envelope, name)
        assert found == pytest.approx((np.mean(peaks), max(peaks)), rel=0.005)
    moved = np.array([each.bearings["peak_displacement"] for each in runs])
    assert list(result.bearings["mean_displacement"]) == pytest.approx(moved.mean(axis=0), rel=0.005)
    assert list(result.bearings["displacement_governed_by"]) == ["ABC"[at] for at in moved.argmax(axis=0)]
    assert result.governing_pair == "ABC"[moved.max(axis=1).argmax()]
    assert 0 < result.reference_difference < 0.01
    assert result.mean.peak_drift_ratio is result.mean.peak_bearing_uplift is result.axial_forces is None


def test_the_estimate_meets_the_damped_spectrum_by_hand(result):
    at = result.estimate.displacement
    stiffness = 4 * (926e3 + 81.4e3 / at)
    damping = 4 * 4 * 81.4e3 * (at - 81.4 / (9262 - 926)) / (2 * np.pi * stiffness * at**2)
    period = 2 * np.pi * np.sqrt(8e5 / stiffness)
    acceleration = 0.3 * g * 1.15 * 2.5 * np.sqrt(10 / (5 + 100 * damping)) * 0.6 * 2 / period**2
    assert (result.estimate.period, result.estimate.damping) == pytest.approx((period, damping))
    assert at == pytest.approx(acceleration * 8e5 / stiffness, rel=1e-5)


def test_its_figures_draw_and_it_claims_no_compliance(result):
    assert_every_figure_draws(result)
    assert "Nothing here is a claim of compliance" in result.assumptions()[0]


def test_bounds_share_their_records_and_give_the_worst_of_each_bearing():
    bounded = LAYER.replace(bounds={"lower": {"strength": 0.6}, "upper": {"strength": 1.6}})
    found = SUITE.replace(periods=None, records=PAIRS[:2]).run(bounded, runner=RUNNER)
    lower, upper = found.bounds.lower, found.bounds.upper
    assert found.period_range == pytest.approx((0.75 * upper.estimate.period, 1.25 * lower.estimate.period))
    assert list(lower.factors["factor"]) == list(upper.factors["factor"]) == list(found.factors["factor"])
    worst = np.max([each.bearings["envelope_displacement"] for each in (lower, found, upper)], axis=0)
    assert list(found.bearings_across_bounds["envelope_displacement"]) == list(worst)
    assert found.envelope_across_bounds.peak_bearing_displacement == worst.max()
    assert found.bearings_across_bounds["displacement_governed_by"][0].endswith(", lower bound")


def test_a_large_factor_and_uneven_components_are_told():
    weak = motions.RecordPair(
        name="weak",
        x=RECORDS[0].scaled(factor=0.01),
        y=RECORDS[1].scaled(factor=0.01).trimmed(0, 3).resampled(0.02),
    )
    found = SUITE.replace(records=[weak]).run(LAYER, runner=RUNNER)
    assert any("factor is above 4 for 1 of the 1 pairs: weak" in text for text in found.warnings)
    assert "y ends 1 s early" in found.pairs["remarks"][0]
    assert "0.02 s along y" in found.pairs["remarks"][0]
    assert found.reference_difference < 0.01


def test_an_unresolved_history_leaves_no_mean_and_no_pass(monkeypatch):
    peaks, calls = DirectRuns.peaks, []

    def failing(self, scale, watch=None):
        calls.append(scale)
        if len(calls) == 2:
            raise AnalysisError("it did not converge")
        return peaks(self, scale, watch)

    monkeypatch.setattr(DirectRuns, "peaks", failing)
    found = SUITE.run(LAYER.replace(bearing=RUBBER | {"diameter": 1.0}), runner=RUNNER)
    assert (found.mean, found.unresolved, found.collapsed, found.within_limits) == (None, 1, 0, None)
    assert list(found.peaks["outcome"]) == ["finished", "unresolved", "finished"]
    assert "Under B: it did not converge" in found.failure()
    assert "pass" not in {row.verdict.value for row in rows_of(found)}


def test_a_second_run_takes_its_histories_from_the_store(tmp_path, monkeypatch):
    runner, one = (
        batch.Runner(store=tmp_path / "cases.sqlite", progress=False),
        SUITE.replace(records=PAIRS[:1]),
    )
    first = one.run(LAYER, runner=runner)
    monkeypatch.setattr(DirectRuns, "peaks", None)
    assert one.run(LAYER, runner=runner).summary() == first.summary()
    with pytest.raises(TypeError):
        one.replace(ratio=1.3).run(LAYER, runner=runner)


STIFF = {"compression_stiffness": "2312 kN/mm"}
PENDULUM = {"kind": "friction-pendulum", "radius": 3, "friction": 0.06, "slow_friction": 0.03, "rate": 50}
DAMPER = {"x": 8, "y": -5, "direction": "60 deg", "force": "300 kN", "velocity": 1}
DEVICES = {
    "cavitating rubber": {
        "bearing": RUBBER
        | STIFF
        | {"tension_yield_force": 2e5, "tension_stiffness_after_yield": 3e7, "diameter": 0.7}
    },
    "unequal axes": {"bearing": RUBBER | {"k1_y": 5e6, "k2_y": 7e5}, "damping": 0.03},
    "lifting pendulums": {"bearing": PENDULUM | STIFF},
    "sliders": {"bearing": {"kind": "slider", "friction": 0.08}},
    "dampers": {
        "dampers": [
            DAMPER,
            DAMPER | {"exponent": 0.3, "x": -8},
            DAMPER | {"exponent": 0.5, "stiffness": 5e7, "y": 5},
        ]
    },
}


@pytest.mark.slow
@pytest.mark.parametrize("name", DEVICES)
def test_the_direct_solver_has_every_peak_of_opensees_with_every_device(name):
    pair = dataclasses.replace(PAIRS[0], z=RECORDS[2].scaled(factor=2.5))
    suite, model = SUITE.replace(records=[pair]), tower(**DEVICES[name])
    direct, exact = (suite.replace(solver=each).run(model, runner=RUNNER) for each in ("direct", "opensees"))
    assert (direct.solved_by, exact.solved_by) == ("direct solver", "OpenSees")
    assert bool(direct.envelope.peak_bearing_uplift) == (name in ("cavitating rubber", "lifting pendulums"))
    for title in ("bearings", "axial_forces", "floors", "dampers", "limits"):
        found, expected = getattr(direct, title), getattr(exact, title)
        assert (found is None) == (expected is None)
        for column in () if found is None else expected.select_dtypes("float"):
            size = 0.02 * np.nanmax(expected[column].abs())
            assert list(found[column]) == pytest.approx(list(expected[column]), abs=size, nan_ok=True), column


@pytest.mark.slow
def test_a_frame_runs_in_opensees_and_gives_its_time_historys_peaks():
    found = SUITE.replace(records=PAIRS[:1], periods=None, dt=0.01).run(TINY, runner=RUNNER)
    x, y = (each.scaled(factor=found.largest_factor) for each in (PAIRS[0].x, PAIRS[0].y))
    alone = analyses.TimeHistory(x=x, y=y, dt=0.01).run(TINY)
    assert (found.solved_by, found.comparison) == ("OpenSees", None)
    assert found.mean.peak_drift_ratio == pytest.approx(alone.peak_drift_ratio)
    assert list(found.axial_forces["mean_compression"]) == pytest.approx(
        list(alone.bearings["peak_compression"])
    )
    assert_every_figure_draws(found)


SHORT_TABLE = motions.SpectrumTable(periods=[0.1, 1], accelerations=["1 g", "0.5 g"])


@pytest.mark.parametrize(
    ("changes", "model", "message"),
    [
        ({"target": {"kind": "eurocode-8", "ag": "0.3 g", "ground": "Z"}}, LAYER, r"^target\.ground: "),
        ({"target": SHORT_TABLE}, LAYER, r"^periods: 3\.2 s is outside the target's table"),
        ({"target": SHORT_TABLE, "periods": None}, LAYER, "^periods: give them.*beyond 1 s"),
        ({"periods": [3, 2]}, LAYER, "^periods: give the shortest"),
        ({"records": []}, LAYER, "^records: at least one"),
        ({"solver": "direct"}, TINY, "^solver: "),
        ({"periods": None}, tower().fixed_base_twin(), "^periods: is missing"),
        ({}, LAYER.replace(mass=None), "needs a mass"),
    ],
)
def test_bad_input_is_refused_by_key(changes, model, message):
    with pytest.raises(InputError, match=message):
        SUITE.replace(changes).run(model, runner=RUNNER)
