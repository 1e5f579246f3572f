import numpy as np
import pytest
from random_cases import NOISE, PAIR, RISE_AND_FALL, SOIL
from scipy import integrate, signal

from isobase import motions
from isobase.errors import InputError
from isobase.units import g

FILTERED = motions.CloughPenzien(
    intensity=0.01, frequency=15, damping=0.6, filter_frequency=1.5, filter_damping=0.4
)
TABLE = motions.TabulatedSpectrum(frequencies=[1, 10, 40], densities=[0.01, 0.03, 0])


@pytest.mark.parametrize("spectrum", [SOIL, FILTERED, PAIR, TABLE], ids=lambda each: each.kind)
def test_sigma_is_the_integral_over_both_sides_and_that_of_a_long_record(spectrum):
    variance = sum(
        integrate.quad(spectrum.density, *span, limit=200)[0] for span in ((1, 40), (0, 1), (40, np.inf))
    )
    assert spectrum.sigma == pytest.approx((2 * variance) ** 0.5, rel=1e-6)
    assert spectrum.density(-7.0) == spectrum.density(7.0)
    assert motions.simulate(spectrum, 1000, dt=0.002).acceleration.std() == pytest.approx(
        spectrum.sigma, rel=0.02
    )


def test_a_record_has_its_spectrum_by_welchs_estimate():
    hertz, one_sided = signal.welch(motions.simulate(SOIL, 4000).acceleration, fs=100, nperseg=512)
    ratio = one_sided / (4 * np.pi) / SOIL.density(2 * np.pi * hertz)
    assert ratio[2:-1] == pytest.approx(1, abs=0.12)


def test_white_noise_is_cut_at_the_nyquist_frequency():
    record = motions.simulate(NOISE, 1000, dt=0.02)
    assert record.acceleration.var() == pytest.approx(2 * np.pi * 0.01 / 0.02, rel=0.02)


def test_a_seed_fixes_the_record_and_an_envelope_only_shapes_it():
    plain, shaped = (motions.simulate(SOIL, 20, seed=3, envelope=each) for each in (None, RISE_AND_FALL))
    assert shaped.acceleration == pytest.approx(
        plain.acceleration * 0.68 * plain.times * np.exp(-plain.times / 4)
    )
    assert plain == motions.simulate(SOIL, "20 s", seed=3)
    assert len({plain, motions.simulate(SOIL, 20, seed=4), motions.simulate(SOIL, 20, seed=3, sample=1)}) == 3


def test_a_step_that_loses_much_of_the_spectrum_is_told():
    assert not motions.simulate(SOIL, 5).warnings
    assert "of the spectrum's variance" in motions.simulate(SOIL, 5, dt=0.1).warnings[0]


def test_a_generated_record_starts_and_ends_at_rest():
    record = motions.generated_record(7, pga=0.3 * g, duration=15)
    velocity = integrate.cumulative_trapezoid(record.acceleration, dx=record.dt, initial=0)
    assert (record.name, record.generated, record.dt) == ("generated-7", True, 0.01)
    assert (record.pga, record.duration) == pytest.approx((0.3 * g, 15))
    ends = [*record.acceleration[[0, -1]], velocity[-1], np.trapezoid(velocity, dx=record.dt)]
    assert ends == pytest.approx([0] * 4, abs=1e-9)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: motions.WhiteNoise(intensity=-1), "intensity"),
        (lambda: SOIL.replace(damping=0), "damping"),
        (lambda: PAIR.replace(a2=-1e-4), "a2"),
        (lambda: PAIR.replace(a1=0, a2=0), "zero throughout"),
        (lambda: TABLE.replace(densities=[0.1, -0.1, 0]), "densities"),
        (lambda: TABLE.replace(frequencies=[1, 10, 5]), "5 follows 10"),
        (lambda: TABLE.replace(frequencies=[1, 10]), "as many densities as frequencies"),
        (motions.LinearExponentialEnvelope, "give a0 or a1"),
        (lambda: motions.FunctionEnvelope(function=lambda t: np.nan).amplitude([1.0]), "finite"),
        (lambda: motions.simulate(SOIL, 1e9), "at most"),
        (lambda: motions.simulate(SOIL, 10, seed=-1), "seed"),
        (lambda: motions.generated_record(1, pga=0), "pga"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()
