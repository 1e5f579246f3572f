"""Intensity measures, spectra, scaling and resampling against closed forms and an independent solver."""

import math

import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

from isobase.errors import InputError
from isobase.motions import Record, read_record, response_spectrum
from isobase.units import g, inch

TIMES = np.linspace(0, 10, 2001)
SINE = Record(3 * np.sin(2 * math.pi * TIMES), 0.005)
NOISE = Record(np.r_[0, np.random.default_rng(1).normal(size=150), 0], 0.02)


def test_the_measures_of_ten_cycles_of_a_sine_are_the_closed_forms():
    # The trapezoidal rule's own error is (ω dt)² / 12 = 8e-5.
    assert SINE.pgv == pytest.approx(2 * 3 / (2 * math.pi), rel=1e-4)
    assert SINE.arias_intensity == pytest.approx(math.pi / (2 * g) * 3**2 * 10 / 2)
    assert SINE.significant_duration == pytest.approx(9.0, abs=SINE.dt)


@pytest.mark.parametrize("damping", [0, 0.05, 0.3])
def test_a_step_overshoots_by_the_closed_form(damping):
    step = Record(np.r_[np.ones(2000), np.linspace(1, 0, 20_000)], 0.001)
    overshoot = math.exp(-math.pi * damping / math.sqrt(1 - damping**2))
    assert response_spectrum(step, 1.0, damping) == pytest.approx(1 + overshoot, rel=1e-4)


def test_an_impulse_peaks_after_the_record_has_ended():
    periods = np.array([2.0, 20.0, 900.0])
    assert response_spectrum(Record([0, 1000, 0], 0.001), periods, 0) == pytest.approx(
        2 * np.pi / periods, rel=1e-5
    )


@pytest.mark.parametrize("period", [0.03, 0.1, 0.7, 4.0])
def test_the_spectrum_matches_scipys_state_space_solver(period):
    omega, times = 2 * math.pi / period, np.arange(0, 7, 0.0004)
    ground = np.interp(times, NOISE.times, NOISE.acceleration)
    _, response, _ = scipy.signal.lsim(([omega**2], [1, 0.1 * omega, omega**2]), ground, times)
    # Either may miss a peak between its looks, by up to 0.12 %.
    assert response_spectrum(NOISE, period) == pytest.approx(np.abs(response).max(), rel=1.5e-3)


def test_el_centro_has_the_deformations_of_chopras_dynamics_of_structures(shared):
    # As quoted in OpenSees's verification scripts: at 2 % damping, and to three digits.
    # A peak between samples adds up to 0.8 % at 0.5 s.
    record = read_record(shared / "records/components/elcentro_chopra.dat", units="g")
    periods = np.array([0.5, 1.0, 2.0])
    displacements = response_spectrum(record, periods, 0.02) * (periods / (2 * np.pi)) ** 2
    assert displacements / inch == pytest.approx([2.67, 5.97, 7.47], rel=0.01)


@pytest.mark.parametrize("record", [SINE, SINE.trimmed(0.25)], ids=["from rest", "from its peak"])
def test_the_spectrum_tends_to_the_pga_at_periods_near_the_step(record):
    assert response_spectrum(record, record.dt * np.array([0, 1e-3, 0.5, 1])) == pytest.approx(3, rel=0.05)
    assert response_spectrum(record, record.dt / 100) == pytest.approx(3, rel=2e-3)


@given(target=st.floats(0.01, 20), period=st.floats(0, 8))
def test_a_scaled_record_meets_its_target(target, period):
    assert NOISE.scaled(pga=target).pga == pytest.approx(target)
    assert NOISE.scaled(pgv=target).pgv == pytest.approx(target)
    assert NOISE.scaled(factor=-target).acceleration == pytest.approx(-target * NOISE.acceleration)
    scaled = NOISE.scaled(spectral_acceleration=target, period=period, damping=0.1)
    assert response_spectrum(scaled, period, 0.1) == pytest.approx(target)


def test_trimming_keeps_both_ends():
    assert SINE.trimmed("0.3 s", 0.7) == Record(SINE.acceleration[60:141], SINE.dt)


def test_a_shorter_step_keeps_every_sample():
    assert NOISE.resampled(0.005).acceleration[::4] == pytest.approx(NOISE.acceleration)


def test_a_longer_step_keeps_the_slow_and_does_not_alias_the_fast():
    mixed = Record(SINE.acceleration + np.sin(2 * math.pi * 48 * TIMES), SINE.dt).resampled(0.02)
    assert mixed.acceleration[25:-25] == pytest.approx(SINE.acceleration[::4][25:-25], abs=0.005)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Record([0, math.nan], 0.01), "sample 2 is nan"),
        (lambda: Record([[0, 1], [1, 2]], 0.01), "one column"),
        (lambda: Record([0, 1], 0), "dt must be between"),
        (lambda: Record([0, 0], 0.01).scaled(pga=1), "cannot be scaled"),
        (lambda: SINE.scaled(pga=-1), "pga must be positive"),
        (lambda: SINE.scaled(spectral_acceleration=1), "period"),
        (lambda: SINE.trimmed(2, 11), "within 0 to 10 s"),
        (lambda: SINE.resampled(1e-6), "over the limit of 2,000,000"),
        (lambda: response_spectrum(SINE, [-1]), "periods must be"),
        (lambda: response_spectrum(SINE, [1], 5), "0.05 for 5 %"),
    ],
)
def test_bad_input_is_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
