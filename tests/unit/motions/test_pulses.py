import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobase import motions
from isobase.errors import InputError


@given(duration=st.floats(1e-3, 50), dt=st.floats(1e-3, 1))
def test_a_rectangular_pulse_keeps_its_impulse_at_any_step(duration, dt):
    record = motions.RectangularPulse(amplitude=-3.0, duration=duration).record(dt)
    assert record.velocity[-1] == pytest.approx(-3.0 * duration)
    assert record.dt <= dt * (1 + 1e-6)
    assert record.pga == 3.0


@pytest.mark.parametrize(("cycles", "velocity"), [(1, 0), (0.5, 2 / math.pi)])
def test_a_sine_pulse_leaves_the_velocity_of_its_integral(cycles, velocity):
    record = motions.SinePulse(amplitude=1, duration=1, cycles=cycles).record(1e-3)
    assert record.velocity[-1] == pytest.approx(velocity, abs=1e-5)


def test_a_ricker_pulse_has_its_fourier_peak_at_its_period():
    record = motions.RickerPulse(amplitude="0.5 g", duration=0.8).record(0.01)
    spectrum = np.abs(np.fft.rfft(record.acceleration, 2**16))
    assert np.fft.rfftfreq(2**16, record.dt)[spectrum.argmax()] == pytest.approx(1 / 0.8, rel=2e-3)
    assert record.pga == pytest.approx(0.5 * 9.80665)
    assert abs(record.velocity[-1]) < 1e-4 * record.pgv


def test_a_mavroeidis_pulse_integrates_to_its_velocity_formula():
    record = motions.MavroeidisPulse(amplitude=2, duration=5, cycles=2.5, phase="40 deg").record(1e-3)
    angle = 2 * np.pi * (record.times - 2.5) / 2
    formula = (1 + np.cos(angle / 2.5)) * np.cos(angle + math.radians(40))
    assert record.velocity / record.pgv == pytest.approx(formula / np.abs(formula).max(), abs=1e-4)
    assert record.pga == pytest.approx(2, rel=1e-4)


@pytest.mark.parametrize(("dt", "words"), [(0, "positive"), (math.nan, "positive"), (1e-6, "limit")])
def test_a_bad_step_is_refused(dt, words):
    with pytest.raises(InputError, match=words):
        motions.RectangularPulse(amplitude=1, duration=100).record(dt)
