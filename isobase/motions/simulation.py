"""Seeded records of a Gaussian ground motion."""

from __future__ import annotations

import functools
import math
from typing import Annotated

import numpy as np
from pydantic import Field

from isobase._core import Array, Spec, as_given
from isobase._core.quantities import Count, Duration, NonNegative, PeakAcceleration, Positive, TimeStep
from isobase.errors import InputError
from isobase.motions.envelopes import Envelope, EnvelopeInput, FunctionEnvelope
from isobase.motions.power_spectra import CloughPenzien, PowerSpectrum, SpectrumInput
from isobase.motions.record import Record
from isobase.motions.record_limits import MAX_SAMPLES
from isobase.units import g

_SHORTEST_PERIOD = 160.0  # s: the sum of harmonics repeats after this, so they are 0.04 rad/s apart at most
_LOST_VARIANCE = 0.1
_USUAL_STEP = 0.01  # s

Seed = NonNegative[Count]


class _SimulationOptions(Spec):
    spectrum: SpectrumInput
    """The power spectrum of the stationary motion."""
    envelope: EnvelopeInput | None
    """What multiplies the motion in time. Without one it is stationary."""
    duration: Positive[Duration]
    """The length of the record."""
    dt: Positive[TimeStep]
    """The time step: at least 0.0001 s."""
    seed: Seed
    """The seed of the random numbers."""
    sample: NonNegative[Count]
    """Which of the seed's independent records to take."""


class _GeneratorOptions(Spec):
    seed: Seed
    """The seed of the random numbers."""
    pga: PeakAcceleration
    """The peak ground acceleration."""
    duration: Annotated[Duration, Field(ge=2)]
    """The length of the record: at least 2 s."""


def simulate(
    spectrum: PowerSpectrum,
    duration: float,
    *,
    envelope: Envelope | None = None,
    dt: float = _USUAL_STEP,
    seed: int = 0,
    sample: int = 0,
) -> Record:
    """A record of A(t)·f(t), with f Gaussian and of this spectrum up to the Nyquist frequency π/dt.

    A is the `envelope`, or 1 without one. `duration` and `dt` are in seconds, for up to 2,000,000 steps of at
    least 0.0001 s. The record has a warning if its variance is more than 10 % from the spectrum's. The same
    `seed` and `sample` give the same record, and the samples of one seed are independent.
    """
    given = _SimulationOptions(
        spectrum=spectrum, envelope=envelope, duration=duration, dt=dt, seed=seed, sample=sample
    )
    steps = math.ceil(min(given.duration / given.dt, 2 * MAX_SAMPLES) - 1e-9)
    if steps > MAX_SAMPLES or given.dt < 1e-4:
        key = "duration" if given.duration > MAX_SAMPLES * max(given.dt, _USUAL_STEP) else "dt"
        raise InputError(
            f"{key}: a simulated record has at most {MAX_SAMPLES:,} steps, of 0.0001 s or more. "
            "Use a longer step or a shorter duration"
        )
    size = 2 ** math.ceil(math.log2(max(2 * (steps + 1), _SHORTEST_PERIOD / given.dt)))
    spacing = 2 * math.pi / (size * given.dt)
    variances = given.spectrum.density(spacing * np.arange(size // 2 + 1)) * spacing
    # Fourier coefficients of white noise are Gaussian, so the record is too, however few they are.
    noise = np.random.default_rng([given.seed, given.sample]).standard_normal(size)
    motion = np.fft.irfft(np.fft.rfft(noise) * np.sqrt(variances * size))[: steps + 1]
    if given.envelope is not None:
        motion = motion * given.envelope.amplitude(given.dt * np.arange(steps + 1))
    name = f"simulated-{given.seed}" + (f"-{given.sample}" if given.sample else "")
    warnings = _variance_warnings(given.spectrum, variances, given.dt)
    return Record(motion, given.dt, name, warnings, generated=True)


def _variance_warnings(spectrum: PowerSpectrum, variances: Array, dt: float) -> tuple[str, ...]:
    held = 2 * float(variances.sum()) / spectrum.sigma**2
    if math.isinf(spectrum.sigma) or abs(held - 1) <= _LOST_VARIANCE:
        return ()
    return (
        f"records simulated at dt = {dt:g} s hold {100 * held:.0f} % of the spectrum's variance: use a "
        "shorter dt if it reaches above π/dt, or a longer duration if it has a very narrow peak",
    )


def generated_record(seed: int, *, pga: float = 0.4 * g, duration: float = 20.0) -> Record:
    """An artificial earthquake on firm to medium soil, for trials and examples. It represents no site.

    A Clough-Penzien motion (12 rad/s, filter 2.5 rad/s, both damped at 0.6) builds up, stays strong for a
    third of `duration`, and decays. The ground starts and ends at rest where it began. `pga` is in m/s²,
    `duration` is at least 2 s, and the step is 0.01 s. The same `seed` gives the same record.
    """
    given = _GeneratorOptions(seed=seed, pga=pga, duration=duration)
    make = _unscaled if given.duration <= 100 else _unscaled.__wrapped__  # a long one is not worth its memory
    return make(given.seed, given.duration).scaled(pga=as_given(given)["pga"])


@functools.lru_cache(maxsize=64)  # a sweep validates its study once for each case
def _unscaled(seed: int, duration: float) -> Record:
    soil = CloughPenzien(intensity=1.0, frequency=12.0, damping=0.6, filter_frequency=2.5, filter_damping=0.6)
    envelope = FunctionEnvelope(function=lambda t: _rise_hold_decay(t / duration))
    raw = simulate(soil, duration, envelope=envelope, seed=seed)
    at_rest = _without_drift(raw.acceleration, envelope.amplitude(raw.times))
    return Record(at_rest, raw.dt, f"generated-{seed}", generated=True)


def _rise_hold_decay(fraction: float) -> float:
    """Jennings, Housner and Tsai's shape, with a decay that reaches zero."""
    return max(0.0, min(fraction / 0.12, 1.0, (1 - fraction) / 0.55)) ** 2


def _without_drift(acceleration: Array, envelope: Array) -> Array:
    """Take off the multiple of A(t) and t·A(t) that leaves no final velocity or displacement."""
    powers = np.vander(np.linspace(0.0, 1.0, len(acceleration)), 2).T
    shapes = powers * envelope
    corrected: Array = acceleration - np.linalg.solve(powers @ shapes.T, powers @ acceleration) @ shapes
    return corrected
