"""Peaks that come after the record ends."""

import math

import numpy as np
import pytest
from frame_cases import TINY
from hypothesis import given
from hypothesis import strategies as st
from layer_cases import grid
from random_cases import PAPER, RISE_AND_FALL, SOIL

from isobase import analyses, models, motions
from isobase._core.warnings import collecting
from isobase.analyses.collapse.options import PushoverOptions
from isobase.analyses.robustness.samples import Sample, run_demands
from isobase.batch import Outcome
from isobase.engine import Stepper, ops
from isobase.errors import InputError
from isobase.postproc.vibration import free_vibration
from isobase.postproc.vibration.free_vibration import FreeVibration, magnitudes
from isobase.reference.layer import Bearings, solve_dynamic

MASS = 1e6
SINE = motions.SinePulse(amplitude=3.0, duration=1.5).record(0.005)
HALF_SINE = motions.SinePulse(amplitude="0.6 g", duration=0.25, cycles=0.5).record(0.01)
TOWER = models.RigidBlock(
    height=30, width=8, mass=2e6, springs={"horizontal_stiffness": 2e6, "vertical_stiffness": 8e8}
)


def oscillator(period, **keys):
    return grid(models.Bearing(k1=MASS * (2 * math.pi / period) ** 2 / 4), mass=MASS, **keys)


def after_one_sine(period):
    """Closed form: the amplitude of an undamped oscillator after one cycle of a sine."""
    ratio = period / 1.5
    return 3.0 * (period / 2 / math.pi) ** 2 * 2 * ratio * abs(math.sin(math.pi / ratio)) / (ratio**2 - 1)


def padded(record, seconds):
    return motions.Record(np.pad(record.acceleration, (0, round(seconds / record.dt))), record.dt)


def growing(result):
    return [text for text in result.warnings if "still growing" in text]


@pytest.mark.parametrize("period", [2, 3, 4])
def test_opensees_the_direct_solver_and_the_spectrum_reach_the_closed_form(period):
    layer, exact = oscillator(period), after_one_sine(period)
    result = analyses.TimeHistory(x=SINE, cross_check=True).run(layer)
    laws = Bearings.of(layer.named_bearings().values())
    direct = solve_dynamic(layer.linear_matrices(), laws, {"x": SINE.acceleration}, SINE.dt)
    spectrum = motions.response_spectrum(SINE, period, 0) * (period / 2 / math.pi) ** 2
    peaks = result.peak_bearing_displacement, direct.peak_bearing_displacement, spectrum
    assert peaks == pytest.approx([exact] * 3, rel=2e-3)
    assert len(direct.displacement) == SINE.samples
    assert result.reference_difference < 2e-3
    assert result.warnings == ()


def test_a_bearing_without_hardening_slides_on_until_its_work_is_the_kinetic_energy():
    """Closed form: after an impulse v, Fy·(u - uy/2) = m·v²/2."""
    strength, k1 = 0.2 * MASS, 4e7
    layer = grid(models.Bearing(k1=k1 / 4, k2=0, yield_force=strength / 4), mass=MASS)
    impulse = motions.Record([0, 100.0, 0], 0.01)
    found = analyses.TimeHistory(x=impulse, dt=0.005).run(layer).peak_bearing_displacement
    assert found == pytest.approx(MASS / 2 / strength + strength / k1 / 2, rel=5e-3)


def test_torsion_that_beats_with_the_sway_peaks_many_cycles_later():
    """Closed form: two undamped modes, whose amplitudes come to add. Each follows from its own spectrum."""
    layer = oscillator(2.5, mass_centre=(0, 0.5), radius_of_gyration=math.hypot(6, 4))
    matrices = layer.linear_matrices()
    scale = 1 / np.sqrt(np.diag(matrices.mass))
    squares, shapes = np.linalg.eigh(matrices.stiffness * np.outer(scale, scale))
    shares = shapes.T @ (matrices.influence["x"] / scale)
    twists = (scale[:, None] * shapes)[matrices.freedoms["base"]["rotation"]]
    exact = np.abs(twists * shares) @ [after_one_sine(2 * math.pi / math.sqrt(each)) for each in squares]
    result = analyses.TimeHistory(x=SINE, dt=0.005).run(layer)
    assert result.peak_rotation == pytest.approx(exact, rel=0.01)
    assert result.history["time"][result.history["rotation"].abs().idxmax()] > 15


@given(
    st.floats(0.2, 10), st.floats(0, 0.5), st.floats(0, 2 * math.pi), st.floats(0.9, 0.99), st.floats(0, 1)
)
def test_the_rule_stops_after_the_peak_of_two_decaying_modes(period, damping, phase, closeness, share):
    turns = np.arange(6000) / 40
    decay = np.exp(-2 * math.pi * damping * turns)
    first, second = (
        np.sin(2 * math.pi * turns + phase),
        share * np.sin(2 * math.pi * closeness * turns + phase),
    )
    motion = decay[:, None] * np.column_stack([first + second, first - second])
    tail = FreeVibration(lambda steps: [magnitudes(motion[steps])], 0, period / 40)
    last = next(step for step, at in enumerate(motion) if tail.take(step, at) and tail.is_over)
    assert np.abs(motion[: last + 1]).max(axis=0) == pytest.approx(
        np.abs(motion).max(axis=0), rel=0.03, abs=1e-5
    )


def test_the_fixed_base_twin_goes_on_for_its_own_peak():
    storeys = [{"mass": MASS, "height": 3, "stiffness": MASS * (2 * math.pi / 3) ** 2}]
    building = models.ShearBuilding(layer=grid(mass=1e5), storeys=storeys, damping=0)
    result = analyses.TimeHistory(x=SINE, compare_fixed_base=True).run(building)
    assert result.fixed_base["peak_drift"][0] == pytest.approx(after_one_sine(3), rel=2e-3)


@pytest.mark.parametrize(("duration", "is_warned"), [(1.0, True), (1.505, True), (1.9, True), (3.0, False)])
def test_a_given_duration_is_kept_with_a_warning_if_it_misses_the_peak(duration, is_warned):
    result = analyses.TimeHistory(x=SINE, duration=duration).run(oscillator(3))
    assert result.duration == pytest.approx(duration) == result.history["time"].iloc[-1]
    assert bool(growing(result)) == is_warned == (result.peak_bearing_displacement < 0.99 * after_one_sine(3))


@pytest.mark.parametrize("target_model", ["reduced", "frame"])
def test_a_frames_target_does_not_depend_on_zeros_after_the_pulse(target_model):
    targets = [
        analyses.Pushover(record=record, target_model=target_model).run(TINY).pushover.roof_displacement
        for record in (HALF_SINE, padded(HALF_SINE, 4))
    ]
    assert targets[0] == pytest.approx(targets[1], rel=0.02)
    in_the_pulse = analyses.TimeHistory(x=HALF_SINE, duration=0.26).run(TINY).peak_roof_displacement
    assert in_the_pulse < 0.8 * targets[0]


@pytest.mark.parametrize("solver", ["opensees", "direct"])
def test_a_block_goes_on_by_itself_and_warns_of_an_early_end_time(solver):
    pulse = analyses.Pulse(record=SINE, solver=solver)
    alone, early, late = (pulse.replace(end_time=end).run(TOWER) for end in (None, 1.55, 8))
    assert alone.peak_bearing_displacement == pytest.approx(late.peak_bearing_displacement, rel=1e-6)
    assert early.peak_bearing_displacement < 0.98 * alone.peak_bearing_displacement
    assert [len(growing(each)) for each in (alone, early, late)] == [0, 1, 0]


@pytest.mark.parametrize("solver", ["opensees", "direct"])
def test_a_block_that_is_thrown_up_is_followed_until_it_has_landed(solver):
    block = models.RigidBlock(height=2, width=1, mass=1000, free_standing=True, contact_stiffness=2e6)
    drop = motions.SinePulse(amplitude="-2.5 g", duration=0.3, cycles=0.5).record(0.01)
    pulse = analyses.Pulse(record=motions.Record([0, 0], 0.01), vertical_record=drop, solver=solver)
    alone, early, late = (pulse.replace(end_time=end).run(block) for end in (None, 0.35, 3))
    assert alone.peak_compression == pytest.approx(late.peak_compression, rel=1e-6)
    assert early.peak_compression < alone.peak_compression / 2
    assert [len(growing(each)) for each in (alone, early, late)] == [0, 1, 0]


def test_a_duration_within_a_records_closing_zeros_warns_too():
    assert growing(analyses.TimeHistory(x=padded(SINE, 5), duration=1.6).run(oscillator(3)))


def test_a_solver_failure_beyond_the_duration_is_told_as_such(monkeypatch):
    attempt = Stepper.attempt
    monkeypatch.setattr(Stepper, "attempt", lambda self, size: ops.getTime() < 3.1 and attempt(self, size))
    result = analyses.TimeHistory(x=SINE, duration=3).run(oscillator(3))
    [said] = result.warnings
    assert said.startswith(
        "It is not known whether a peak comes after duration, since the solver did not converge"
    )
    assert result.peak_bearing_displacement == pytest.approx(after_one_sine(3), rel=2e-3)


def test_a_block_that_has_not_settled_when_the_free_vibration_is_cut_is_warned_of(monkeypatch):
    monkeypatch.setattr(free_vibration, "LONGEST_TAIL", 0.1)
    assert growing(analyses.Pulse(record=SINE, solver="direct").run(TOWER)) == [free_vibration.UNSETTLED]


def test_a_robustness_study_passes_on_what_its_workers_warn_of():
    class Unsettled:
        def map(self, function, cases, **_):
            return [Outcome("failed", error="stopped", warnings=(free_vibration.UNSETTLED,)) for _ in cases]

    with collecting() as said:
        run_demands(Unsettled(), [Sample("both", 1, TINY, {}, SINE)], PushoverOptions(), [3.0])
    assert said == [free_vibration.UNSETTLED]


def test_a_random_response_warns_if_its_duration_ends_before_the_envelopes_peak():
    early, whole = (
        analyses.RandomResponse(spectrum=SOIL, envelope=RISE_AND_FALL, duration=each).run(PAPER)
        for each in (3, 20)
    )
    assert [len(growing(each)) for each in (early, whole)] == [1, 0]


@pytest.mark.parametrize(
    ("make", "model", "key"),
    [
        (lambda: analyses.Pulse(amplitude=9, duration=0.1, end_time=1e9), TOWER, "end_time"),
        (lambda: analyses.Pulse(amplitude=9, duration=0.1, dt=1e-9), TOWER, "dt"),
        (lambda: analyses.Pulse(amplitude=9, duration=0.1, dt=1e-3, end_time=1e9), TOWER, "end_time"),
        (lambda: analyses.Pulse(amplitude=9, duration=1e9), TOWER, "duration"),
        (lambda: analyses.Pulse(amplitude=9, frequency_ratio=1e-9), TOWER, "frequency_ratio"),
        (lambda: analyses.Pulse(record=SINE, dt=1e-8), TOWER, "dt"),
        (lambda: analyses.BoundarySpectrum(frequency_ratios=[1e-9]), TOWER, "frequency_ratios"),
        (lambda: analyses.TimeHistory(x=SINE, duration=1e9), oscillator(3), "duration"),
        (lambda: analyses.TimeHistory(x=SINE, duration=1e9, dt=0.001), oscillator(3), "duration"),
        (lambda: analyses.TimeHistory(x=SINE, dt=1e-9), oscillator(3), "dt"),
        (lambda: analyses.TimeHistory(x={"generated": 1, "duration": 1e9}), oscillator(3), "x.duration"),
        (lambda: analyses.CyclicLoad(amplitude=1e6, steps_per_cycle=10**9), oscillator(3), "steps_per_cycle"),
        (lambda: analyses.MonteCarlo(spectrum=SOIL, duration=1e5), PAPER, "analysis.duration"),
        (lambda: analyses.MonteCarlo(spectrum=SOIL, duration=10, lead_in=1e9), PAPER, "analysis.lead_in"),
    ],
)
def test_a_run_that_is_too_long_is_refused_under_the_key_at_fault(make, model, key):
    with pytest.raises(InputError, match=f"^{key}: "):
        make().check(model)
