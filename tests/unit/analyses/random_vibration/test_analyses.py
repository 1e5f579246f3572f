import json

import matplotlib.pyplot as plt
import numpy as np
import pytest
from random_cases import LEAD_RUBBER, NOISE, PAPER, RISE_AND_FALL, SOIL, InProcess, oscillator, shear_building

from isobase import analyses, batch, models, motions, postproc
from isobase.errors import AnalysisError, InputError
from isobase.report.registry import figures_of

STEADY = analyses.RandomResponse(spectrum=SOIL, duration=20)
SIMULATED = analyses.MonteCarlo(
    spectrum=SOIL, duration=2, envelope=RISE_AND_FALL, samples=10, reliability=0.5
)


def test_a_level_gives_back_its_reliability():
    level = STEADY.run(PAPER).base_wall_moment.level
    moment = STEADY.replace(levels={"base_wall_moment": level}).run(PAPER).base_wall_moment
    assert moment.reliability == pytest.approx(0.99, abs=1e-9)
    assert moment.poisson_reliability < moment.reliability


def test_the_moments_table_serves_the_formula_and_is_the_integral_of_the_density():
    result = STEADY.replace(envelope=RISE_AND_FALL).run(PAPER)
    rows = result.spectral_moments.query("quantity == 'drift' and storey == 3")
    level = postproc.first_passage_level(0.99, rows[["alpha0", "alpha1", "alpha2"]].T, times=rows["time"])
    assert level == pytest.approx(result.drift["level"][2])
    omega = np.linspace(0, 120, 1201)
    density = result.spectral_density("drift", omega, height=10.8, time=3.33)
    assert 2 * np.trapezoid(density, omega) == pytest.approx(
        np.interp(3.33, rows["time"], rows["alpha0"]), rel=1e-3
    )
    with pytest.raises(InputError, match=r"known at 3\.6, 7\.2"):
        result.spectral_density("drift", omega, height=5)
    with pytest.raises(InputError, match="up to 20 s"):
        result.spectral_density("base_shear", omega, time=21)


@pytest.mark.parametrize("method", ["model", "continuum"])
def test_a_moment_that_grows_with_every_mode_is_withheld(method):
    """At the base |H|² falls as ω⁻³, so under white noise α2 grows as log ω."""
    result = STEADY.replace(spectrum=NOISE, method=method).run(PAPER)
    assert result.base_wall_shear.sigma > 0
    assert (result.base_wall_shear.omega2, result.base_wall_shear.level) == (None, None)
    assert result.roof_displacement.level > 0
    assert "α2 does not converge" in result.warnings[0]
    assert "Base shear: has no level" in " ".join(result.answer())


@pytest.mark.parametrize(
    "envelope",
    [
        motions.LinearExponentialEnvelope(a0=0.01, a1=1),
        motions.TabulatedEnvelope(times=[0, 1, 3], amplitudes=[0, 1, 1]),
        motions.FunctionEnvelope(function=lambda t: float(t > 1.1)),
    ],
    ids=lambda each: each.kind,
)
def test_white_noise_that_jumps_has_sigma_but_no_level(envelope):
    result = analyses.RandomResponse(spectrum=NOISE, envelope=envelope, duration=5).run(oscillator(6, 0.05))
    assert result.roof_displacement.sigma > 0
    assert result.roof_displacement.level is None
    assert "infinite" in result.warnings[0]
    assert json.dumps(result.summary(), allow_nan=False)


def test_each_mode_takes_its_own_damping_ratio():
    modes = STEADY.run(PAPER.replace(second_mode_damping=0.04)).modes
    assert modes["damping"][:2].tolist() == pytest.approx([0.07, 0.04])


def test_modes_across_the_shaking_are_not_listed():
    result = STEADY.run(shear_building())
    assert len(result.circular_frequencies) == 4
    assert "zero frequency" in result.warnings[0]


def test_a_band_too_narrow_for_the_formula_is_told():
    narrow = motions.TabulatedSpectrum(frequencies=[7.4, 7.41], densities=[1, 1])
    assert "unsafe" in STEADY.replace(spectrum=narrow).run(PAPER).warnings[0]
    assert not STEADY.run(PAPER).warnings


def test_a_short_duration_is_told():
    assert "periods of the first mode" in STEADY.replace(duration=1).run(PAPER).warnings[0]


@pytest.mark.parametrize(
    ("analysis", "keys", "model", "message"),
    [
        (STEADY, {}, PAPER.replace(damping=0), "zero damping"),
        (STEADY, {}, shear_building().replace({"damping": 0, "layer.damping": 0}), "zero damping"),
        (SIMULATED, {}, PAPER.replace(damping=0), "zero damping"),
        (STEADY, {"reliability": 1}, PAPER, "between 0 and 1"),
        (SIMULATED, {"reliability": 0}, PAPER, "between 0 and 1"),
        (STEADY, {"spectrum": {"kind": "white-noise", "intensity": -1}}, PAPER, "intensity"),
        (STEADY, {}, PAPER.replace(bearing=LEAD_RUBBER), "monte-carlo"),
        (STEADY, {"method": "continuum"}, PAPER.replace(lumped_mass=True), "uniform"),
        (STEADY, {"direction": "y"}, PAPER, "does not move along y"),
        (STEADY, {"levels": {"isolator_displacement": 0.3}}, PAPER, "no isolator_displacement"),
        (STEADY, {"levels": {"base_wall_shear": 1e6}}, shear_building(), "no base_wall_shear"),
        (
            STEADY,
            {"envelope": {"kind": "table", "times": [30, 40], "amplitudes": [1, 1]}},
            PAPER,
            "zero for all",
        ),
        (STEADY, {}, models.SingleBearing(bearing=LEAD_RUBBER), "needs a frame-wall"),
        (SIMULATED, {"lead_in": 5}, PAPER, "starts at rest"),
        (SIMULATED, {"envelope": None}, oscillator(1, 0.001), "lightly damped"),
        (SIMULATED, {"duration": 5e4}, PAPER, "at most"),
    ],
)
def test_bad_input_is_named(analysis, keys, model, message):
    with pytest.raises(InputError, match=message):
        analysis.replace(keys).run(model)


def test_failed_samples_are_counted_and_widen_the_interval():
    whole, short = (SIMULATED.run(oscillator(6, 0.05), runner=InProcess(lost)) for lost in ((), (2, 5)))
    assert (short.samples, short.failed_samples, short.failures["sample"].tolist()) == (8, 2, [2, 5])
    assert whole.failure() is None
    assert "2 of 10 samples failed" in short.failure()
    low, high = short.roof_displacement.exceedance_interval
    assert low <= whole.roof_displacement.exceedance_interval[0]
    assert high >= whole.roof_displacement.exceedance_interval[1]
    with pytest.raises(AnalysisError, match="9 of 10 samples failed"):
        SIMULATED.run(oscillator(6, 0.05), runner=InProcess(range(2, 11)))


def test_workers_give_the_same_samples_as_one_process_and_take_a_function():
    simulated = SIMULATED.replace(
        envelope=motions.FunctionEnvelope(function=lambda t: min(t, 1.0)), samples=4
    )
    here, there = (simulated.run(PAPER, runner=each) for each in (InProcess(), batch.Runner(workers=2)))
    assert here.peaks.equals(there.peaks)
    assert there.log.steps == 4 * 200


def test_a_response_that_has_not_settled_is_told():
    unsettled = SIMULATED.replace(envelope=None, lead_in=0, samples=40, dt=0.02)
    assert "still growing" in unsettled.run(oscillator(3, 0.01), runner=InProcess()).warnings[0]


def test_every_figure_draws_something():
    isolated = PAPER.replace(bearing=LEAD_RUBBER, elements_per_storey=1)
    subjects = [
        isolated,
        STEADY.replace(envelope=RISE_AND_FALL).run(PAPER),
        STEADY.run(shear_building().layer),
        SIMULATED.replace(envelope=None, samples=3).run(oscillator(20, 0.2), runner=InProcess()),
        SIMULATED.replace(samples=3, duration=1).run(isolated, runner=InProcess()),
    ]
    assert [len(figures_of(each)) for each in subjects] == [1, 8, 3, 2, 2]
    for subject in subjects:
        for figure in figures_of(subject):
            assert subject.plot(figure.name).has_data()
            plt.close()
