"""Envelopes A(t), which multiply a stationary ground acceleration from time zero."""

from __future__ import annotations

import hashlib
from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, field_serializer, model_validator

from isobase._arrays import Array
from isobase._quantities import Dimension, NonNegative, Ratio, Time
from isobase._spec import Spec
from isobase.errors import InputError
from isobase.motions._power_spectra import MAX_POINTS, check_curve

Rate = Annotated[float, Dimension("1/s")]


class Envelope(Spec):
    @abstractmethod
    def amplitude(self, times: npt.ArrayLike) -> Array:
        """A(t), at times in seconds from the start."""


class LinearExponentialEnvelope(Envelope):
    """A = (a0 + a1·t)·exp(-decay·t). With `a0=1` alone, the motion is switched on at time zero."""

    kind: Literal["linear-exponential"] = "linear-exponential"
    a0: NonNegative[Ratio] = 0.0
    a1: Rate = 0.0
    decay: NonNegative[Rate] = 0.0

    @model_validator(mode="after")
    def _check_amplitude(self) -> Self:
        if self.a0 == self.a1 == 0:
            raise InputError("the envelope is zero throughout: give a0 or a1")
        return self

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        return (self.a0 + self.a1 * t) * np.exp(-self.decay * t)


class TabulatedEnvelope(Envelope):
    """`amplitudes` at rising `times`, linear between them and zero outside."""

    kind: Literal["table"] = "table"
    times: tuple[NonNegative[Time], ...] = Field(max_length=MAX_POINTS)
    amplitudes: tuple[NonNegative[Ratio], ...] = Field(max_length=MAX_POINTS)

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        check_curve(times=self.times, amplitudes=self.amplitudes)
        return self

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        return np.interp(t, self.times, self.amplitudes, left=0.0, right=0.0)


class FunctionEnvelope(Envelope):
    """Any Python `function` that takes one time in seconds and returns the amplitude."""

    kind: Literal["function"] = "function"
    function: Callable[[float], float]

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        values = np.array([self.function(each) for each in t.ravel().tolist()], dtype=float)
        if values.shape != (t.size,) or not np.isfinite(values).all():
            raise InputError("envelope: the function must return one finite number for each time")
        return values.reshape(t.shape)

    @field_serializer("function", when_used="json")
    def _describe(self, function: Callable[[float], float]) -> dict[str, str]:
        """Two lambdas share a name, so a digest of the first values tells them apart."""
        opening = self.amplitude(np.linspace(0.0, 1.0, 11))
        name = getattr(function, "__name__", type(function).__name__)
        return {"name": name, "digest": hashlib.sha256(opening.tobytes()).hexdigest()}


EnvelopeInput = Annotated[
    LinearExponentialEnvelope | TabulatedEnvelope | FunctionEnvelope, Field(discriminator="kind")
]
