"""Idealised pulses of ground acceleration."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from isobase._core import Array, Spec
from isobase._core.doubts import doubts
from isobase._core.quantities import Phase, PulseAmplitude, PulseDuration, Ratio
from isobase.errors import InputError
from isobase.motions.record import Record
from isobase.motions.record_limits import MAX_SAMPLES

_STEPS_PER_CYCLE = 40
Cycles = Annotated[Ratio, Field(gt=0, le=100)]


class GroundPulse(Spec):
    """An idealised pulse of ground acceleration, which starts at time zero."""

    shape: ClassVar[str]
    """The name of this shape in a study file."""
    _NAME: ClassVar[str]

    amplitude: PulseAmplitude
    """The peak acceleration, with its sign."""
    duration: PulseDuration
    """The length of the pulse; for a Ricker pulse, its period Tp."""

    @property
    def length(self) -> float:
        """The time in seconds after which the ground no longer accelerates."""
        return self.duration

    @abstractmethod
    def _fewest_steps(self) -> float: ...

    @abstractmethod
    def _unit_shape(self, elapsed: Array) -> Array:
        """The acceleration, with a peak of one, at fractions of the length from 0 to 1."""

    def record(self, dt: float | None = None) -> Record:
        """The pulse as a record, in steps of at most `dt` that resolve its shape and land on its end."""
        if dt is not None and not 0 < dt < math.inf:
            raise InputError(f"dt: the step must be a positive number of seconds, not {dt}")
        needed = max(self._fewest_steps(), 0 if dt is None else self.length / dt - 1e-9)
        if needed + 2 > MAX_SAMPLES:
            raise InputError(
                f"duration: a pulse of {self.length:g} s in steps of {dt:g} s is {needed:,.0f} steps, and "
                f"the limit is {MAX_SAMPLES:,}. Use a shorter pulse"
            )
        steps = math.ceil(needed)
        values = self.amplitude * self._unit_shape(np.linspace(0, 1, steps + 1))
        # A record is linear between samples, so half the last value keeps the impulse of a sudden end.
        values[-1] /= 2
        doubted = tuple(doubts({"pulse": self}))
        return Record(np.append(values, 0.0), self.length / steps, self._NAME, doubted, generated=True)


class RectangularPulse(GroundPulse):
    """A constant acceleration for `duration`.

    >>> RectangularPulse(amplitude="0.5 g", duration="200 ms").record(dt=0.01).pga
    4.903325
    """

    shape: ClassVar[str] = "rectangular"
    _NAME: ClassVar[str] = "rectangular pulse"

    def _fewest_steps(self) -> float:
        return 10

    def _unit_shape(self, elapsed: Array) -> Array:
        return np.ones_like(elapsed)


class SinePulse(GroundPulse):
    """A whole or partial number of cycles of a sine."""

    shape: ClassVar[str] = "sine"
    _NAME: ClassVar[str] = "sine pulse"

    cycles: Annotated[Cycles, Field(ge=0.25)] = 1.0
    """How many lie within `duration`, from 0.25 to 100: 1 is the one-sine pulse, and 0.5 the half-sine."""

    def _fewest_steps(self) -> float:
        return _STEPS_PER_CYCLE * self.cycles

    def _unit_shape(self, elapsed: Array) -> Array:
        return np.sin(2 * np.pi * self.cycles * elapsed)


class RickerPulse(GroundPulse):
    """The symmetric Ricker wavelet, (1 - 2s²)·exp(-s²) with s = π(t - t0)/Tp.

    `duration` is Tp, the period at the peak of its Fourier spectrum. The wavelet never quite ends: it is cut
    1.25·Tp either side of its peak, where it is below 0.001 % of it.
    """

    shape: ClassVar[str] = "ricker"
    _NAME: ClassVar[str] = "Ricker pulse"
    _PERIODS: ClassVar[float] = 2.5

    @property
    def length(self) -> float:
        return self._PERIODS * self.duration

    def _fewest_steps(self) -> float:
        return _STEPS_PER_CYCLE * self._PERIODS

    def _unit_shape(self, elapsed: Array) -> Array:
        squared = (np.pi * self._PERIODS * (elapsed - 0.5)) ** 2
        return (1 - 2 * squared) * np.exp(-squared)


class MavroeidisPulse(GroundPulse):
    """Mavroeidis and Papageorgiou's near-fault pulse, of period Tp and `duration` γ·Tp.

    The ground's velocity is proportional to (1 + cos(φ/γ))·cos(φ + ν), where φ = 2π(t - t0)/Tp runs from -πγ
    to πγ.
    """

    shape: ClassVar[str] = "mavroeidis"
    _NAME: ClassVar[str] = "Mavroeidis-Papageorgiou pulse"

    cycles: Annotated[Cycles, Field(ge=1)] = 2.0
    """γ, the number of cycles within `duration`, from 1 to 100."""
    phase: Phase = 0.0
    """ν, the phase of the cycles within their envelope."""

    def _fewest_steps(self) -> float:
        return _STEPS_PER_CYCLE * (self.cycles + 1)

    def _unit_shape(self, elapsed: Array) -> Array:
        finely = np.linspace(0, 1, math.ceil(50 * self._fewest_steps()))
        return self._slope_of_velocity(elapsed) / float(np.abs(self._slope_of_velocity(finely)).max())

    def _slope_of_velocity(self, elapsed: Array) -> Array:
        slow = 2 * np.pi * (elapsed - 0.5)
        fast = self.cycles * slow + self.phase
        return np.asarray(-np.sin(slow) * np.cos(fast) / self.cycles - (1 + np.cos(slow)) * np.sin(fast))


PULSES: dict[str, type[GroundPulse]] = {
    pulse.shape: pulse for pulse in (RectangularPulse, SinePulse, RickerPulse, MavroeidisPulse)
}
