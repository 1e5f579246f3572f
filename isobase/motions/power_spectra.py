"""Power spectra of stationary ground acceleration. Each is two-sided, in m²/s³ against rad/s."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field

from isobase._core import Array, Spec, Usual, checks_keys
from isobase._core.quantities import CircularFrequency, Dimension, NonNegative, Positive, Time
from isobase.errors import InputError
from isobase.motions.curves import MAX_POINTS, check_curve

Density = Annotated[float, Dimension("m^2/s^3"), Usual("0", "3 m^2/s^3")]
FilterDamping = Annotated[float, Dimension("%"), Field(ge=0.001, le=2)]


class PowerSpectrum(Spec):
    """The power spectral density S(ω) of a stationary ground acceleration: two-sided, against rad/s.

    The variance is its integral over all ω, negative and positive. Halve a one-sided spectrum G(ω). For a
    one-sided G(f) against Hz, S = G/4π.
    """

    tail_exponent: ClassVar[float] = math.inf
    """The n with which the density decays as 1/ωⁿ at high frequencies. Infinite if it decays faster."""

    def density(self, omega: npt.ArrayLike) -> Array:
        """S(ω) in m²/s³, at circular frequencies of either sign."""
        return self._density(np.abs(np.asarray(omega, dtype=float)))

    @abstractmethod
    def _density(self, omega: Array) -> Array: ...

    def key_frequencies(self) -> tuple[float, ...]:
        """The frequencies of the peaks and kinks, in rad/s, which an integration must not step over."""
        return ()

    @property
    @abstractmethod
    def sigma(self) -> float:
        """The standard deviation of the ground acceleration, in m/s²."""


class WhiteNoise(PowerSpectrum):
    """The same density at every frequency: S = S0. Its variance is infinite."""

    kind: Literal["white-noise"] = "white-noise"
    """Names this kind of spectrum in a study file."""
    intensity: Positive[Density]
    """S0, the two-sided density against rad/s."""

    tail_exponent: ClassVar[float] = 0.0

    def _density(self, omega: Array) -> Array:
        return np.full_like(omega, self.intensity)

    @property
    def sigma(self) -> float:
        return math.inf


class _SoilSpectrum(PowerSpectrum):
    intensity: Positive[Density]
    """S0, the two-sided density against rad/s of the white noise at bedrock."""
    frequency: Annotated[Positive[CircularFrequency], Usual("1 rad/s", "300 rad/s")]
    """The soil's circular frequency."""
    damping: FilterDamping
    """β, the soil's damping ratio, from 0.001 to 2."""

    tail_exponent: ClassVar[float] = 2.0

    def _density(self, omega: Array) -> Array:
        r2 = (omega / self.frequency) ** 2
        damped = 4 * self.damping**2 * r2
        return self.intensity * (1 + damped) / ((1 - r2) ** 2 + damped)


class KanaiTajimi(_SoilSpectrum):
    """White noise at bedrock, filtered by the soil.

    S = S0·(1 + 4β²r²)/((1 - r²)² + 4β²r²), with r = ω/`frequency`. The ground's displacement is unbounded, so
    use `CloughPenzien` for an isolated building.
    """

    kind: Literal["kanai-tajimi"] = "kanai-tajimi"
    """Names this kind of spectrum in a study file."""

    def key_frequencies(self) -> tuple[float, ...]:
        return (self.frequency,)

    @property
    def sigma(self) -> float:
        beta = self.damping
        return math.sqrt(math.pi * self.intensity * self.frequency * (1 + 4 * beta**2) / (2 * beta))


class CloughPenzien(_SoilSpectrum):
    """Kanai-Tajimi with its low frequencies filtered out, so that the ground's displacement is bounded.

    S is that of `KanaiTajimi` times r⁴/((1 - r²)² + 4β²r²), with r = ω/`filter_frequency` and
    β = `filter_damping`.
    """

    kind: Literal["clough-penzien"] = "clough-penzien"
    """Names this kind of spectrum in a study file."""
    filter_frequency: Annotated[Positive[CircularFrequency], Usual("0.01 rad/s", "30 rad/s")]
    """The circular frequency below which the content is cut."""
    filter_damping: FilterDamping
    """The filter's damping ratio, from 0.001 to 2."""

    def _density(self, omega: Array) -> Array:
        r2 = (omega / self.filter_frequency) ** 2
        return super()._density(omega) * r2**2 / ((1 - r2) ** 2 + 4 * self.filter_damping**2 * r2)

    def key_frequencies(self) -> tuple[float, ...]:
        return (self.filter_frequency, self.frequency)

    @property
    def sigma(self) -> float:
        """The standard deviation of the ground acceleration in m/s², by James's fourth-order integral."""
        w, b, wf, bf = self.frequency, self.damping, self.filter_frequency, self.filter_damping
        a0, a1, a2, a3, _ = np.convolve([w**2, 2 * b * w, 1.0], [wf**2, 2 * bf * wf, 1.0])
        numerator = (2 * b * w) ** 2 * (a1 * a2 - a0 * a3) + w**4 * a1
        return math.sqrt(math.pi * self.intensity * numerator / (a1 * (a2 * a3 - a1) - a0 * a3**2))


class GaussianPair(PowerSpectrum):
    """The sum of two Gaussian terms: S = a1·exp(-ω²c²) + a2·ω²·exp(-4ω²c²), two-sided against rad/s."""

    kind: Literal["gaussian-pair"] = "gaussian-pair"
    """Names this kind of spectrum in a study file."""
    a1: NonNegative[Density]
    """The factor of the first term, which is the density at ω = 0."""
    a2: Annotated[NonNegative[float], Dimension("m^2/s"), Usual("0", "0.3 m^2/s")]
    """The factor of the second term. It and `a1` must not both be zero."""
    c: Annotated[Positive[Time], Usual("1 ms", "2 s")]
    """Sets the bandwidth: the second term peaks at ω = 1/(2c)."""

    @checks_keys
    def _check_power(self) -> Self:
        if self.a1 == self.a2 == 0:
            raise InputError("the spectrum is zero throughout: make a1 or a2 positive")
        return self

    def _density(self, omega: Array) -> Array:
        bell = np.exp(-((omega * self.c) ** 2))
        return np.asarray(self.a1 * bell + self.a2 * omega**2 * bell**4)

    def key_frequencies(self) -> tuple[float, ...]:
        return (0.5 / self.c, 2 / self.c)

    @property
    def sigma(self) -> float:
        return math.sqrt(math.sqrt(math.pi) * (self.a1 / self.c + self.a2 / (16 * self.c**3)))


class TabulatedSpectrum(PowerSpectrum):
    """A spectrum given by points: linear between them, and zero outside."""

    kind: Literal["table"] = "table"
    """Names this kind of spectrum in a study file."""
    frequencies: tuple[Annotated[NonNegative[CircularFrequency], Usual("0", "1e5 rad/s")], ...] = Field(
        max_length=MAX_POINTS
    )
    """From 2 to 2,000 circular frequencies, in rising order."""
    densities: tuple[NonNegative[Density], ...] = Field(max_length=MAX_POINTS)
    """The two-sided density against rad/s at each frequency."""

    @checks_keys
    def _check_table(self) -> Self:
        check_curve(frequencies=self.frequencies, densities=self.densities)
        return self

    def _density(self, omega: Array) -> Array:
        return np.interp(omega, self.frequencies, self.densities, left=0.0, right=0.0)

    def key_frequencies(self) -> tuple[float, ...]:
        return self.frequencies

    @property
    def sigma(self) -> float:
        return math.sqrt(2 * np.trapezoid(self.densities, self.frequencies))


SpectrumInput = Annotated[
    KanaiTajimi | CloughPenzien | GaussianPair | WhiteNoise | TabulatedSpectrum, Field(discriminator="kind")
]
