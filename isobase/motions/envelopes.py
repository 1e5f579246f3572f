"""Envelopes A(t), which multiply a stationary ground acceleration from time zero."""

from __future__ import annotations

import hashlib
import itertools
import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, field_serializer

from isobase._core import Array, Spec, Usual, checks_keys
from isobase._core.quantities import Dimension, Duration, NonNegative, Ratio
from isobase.errors import InputError
from isobase.motions.curves import MAX_POINTS, check_curve

Rate = Annotated[float, Dimension("1/s"), Usual("0", "100/s")]

_STRAIGHT, _JUMP = 1e-3, 1e-2  # shares of the peak amplitude
_HALVINGS = 10
_PIECES, _MAX_PIECES = 128, 20_000


@dataclass(frozen=True, eq=False)
class Pieces:
    """An envelope that is a straight line times exp(-decay·t) between `times`, from `starts` to `ends`."""

    times: Array
    starts: Array
    ends: Array
    decay: float
    jumps: bool

    def cut_at(self, times: Array) -> Pieces:
        """The same envelope up to the last of `times`, which must include its own before that."""
        piece = np.searchsorted(self.times, times[:-1], side="right") - 1
        begins, lengths = self.times[piece], np.diff(self.times)[piece]
        slopes = (self.ends[piece] * np.exp(self.decay * lengths) - self.starts[piece]) / lengths
        starts, ends = (
            (self.starts[piece] + slopes * elapsed) * np.exp(-self.decay * elapsed)
            for elapsed in (times[:-1] - begins, times[1:] - begins)
        )
        return Pieces(times, starts, ends, self.decay, self.jumps)


class Envelope(Spec):
    """The amplitude A(t) that multiplies a stationary ground acceleration, from time zero."""

    @abstractmethod
    def amplitude(self, times: npt.ArrayLike) -> Array:
        """A(t), at times in seconds from the start."""

    def piecewise_form(self, duration: float) -> Pieces:
        """The envelope over `duration` seconds, in pieces over which the response has a closed form.

        Each piece is a straight line, times an exponential if the envelope has one. A general envelope is
        sampled at 257 times, and then more where it bends, until it is straight to 0.1 % of its peak.
        """
        times = np.linspace(0.0, duration, _PIECES + 1)
        for _ in range(_HALVINGS):
            values, middles = self.amplitude(times), (times[:-1] + times[1:]) / 2
            sag = np.abs(self.amplitude(middles) - (values[:-1] + values[1:]) / 2)
            bent = sag > _STRAIGHT * np.abs(values).max()
            times = np.union1d(times, middles[bent])
            if len(times) > _MAX_PIECES:
                raise InputError(
                    f"envelope: it varies too quickly for {_MAX_PIECES:,} straight pieces. Smooth it"
                )
        return self._sampled(times, jumps=bool((sag > _JUMP * np.abs(values).max()).any()))

    def _sampled(self, times: Array, *, decay: float = 0.0, jumps: bool = False) -> Pieces:
        starts = self.amplitude(np.nextafter(times[:-1], np.inf))
        ends = self.amplitude(np.nextafter(times[1:], -np.inf))
        if not (peak := np.abs([starts, ends]).max()):
            raise InputError(f"envelope: it is zero for all {times[-1]:g} s, so the ground would not move")
        gaps = np.abs(starts - [0.0, *ends[:-1]])
        return Pieces(times, starts, ends, decay, jumps or bool(gaps.max() > 1e-6 * peak))


class LinearExponentialEnvelope(Envelope):
    """A = (a0 + a1·t)·exp(-decay·t). With `a0=1` alone, the motion is switched on at time zero."""

    kind: Literal["linear-exponential"] = "linear-exponential"
    """Names this kind of envelope in a study file."""
    a0: NonNegative[Ratio] = 0.0
    """The amplitude at time zero. It and `a1` must not both be zero."""
    a1: Rate = 0.0
    """The rate at which the linear factor grows."""
    decay: NonNegative[Rate] = 0.0
    """The rate of the exponential decay."""

    @checks_keys
    def _check_amplitude(self) -> Self:
        if self.a0 == self.a1 == 0:
            raise InputError("the envelope is zero throughout: give a0 or a1")
        return self

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        return np.asarray((self.a0 + self.a1 * t) * np.exp(-self.decay * t))

    def piecewise_form(self, duration: float) -> Pieces:
        if self.decay * duration > _MAX_PIECES:
            raise InputError(
                f"envelope.decay: the motion is over in an instant of the {duration:g} s. Shorten the "
                "duration"
            )
        steps = max(_PIECES, math.ceil(self.decay * duration / 4))  # exp(decay·step) must not overflow
        return self._sampled(np.linspace(0.0, duration, steps + 1), decay=self.decay)


class TabulatedEnvelope(Envelope):
    """An envelope given by points: linear between them, and zero outside."""

    kind: Literal["table"] = "table"
    """Names this kind of envelope in a study file."""
    times: tuple[NonNegative[Duration], ...] = Field(max_length=MAX_POINTS)
    """From 2 to 2,000 times, in rising order."""
    amplitudes: tuple[NonNegative[Ratio], ...] = Field(max_length=MAX_POINTS)
    """The factor on the stationary motion at each time."""

    @checks_keys
    def _check_table(self) -> Self:
        check_curve(times=self.times, amplitudes=self.amplitudes)
        return self

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        return np.asarray(np.interp(t, self.times, self.amplitudes, left=0.0, right=0.0))

    def piecewise_form(self, duration: float) -> Pieces:
        knots = [0.0, *(time for time in self.times if 0 < time < duration), duration]
        spans = [
            np.linspace(start, end, math.ceil(_PIECES * (end - start) / duration), endpoint=False)
            for start, end in itertools.pairwise(knots)
        ]
        return self._sampled(np.concatenate([*spans, [duration]]))


class FunctionEnvelope(Envelope):
    """An envelope given by a Python function. A study file cannot hold one."""

    kind: Literal["function"] = "function"
    """Names this kind of envelope in a summary."""
    function: Callable[[float], float]
    """Takes one time in seconds and returns the amplitude. It is sampled at 257 times, and more at bends."""

    def amplitude(self, times: npt.ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        values = np.array([self.function(each) for each in t.ravel().tolist()], dtype=float)
        if values.shape != (t.size,) or not np.isfinite(values).all():
            raise InputError("envelope: the function must return one finite number for each time")
        return values.reshape(t.shape)

    @field_serializer("function", when_used="json")
    def _describe(self, function: Callable[[float], float]) -> dict[str, str]:
        """Two lambdas share a name, so a digest of the code and its closure tells them apart."""
        import cloudpickle

        name = getattr(function, "__name__", type(function).__name__)
        return {"name": name, "digest": hashlib.sha256(cloudpickle.dumps(function)).hexdigest()}


EnvelopeInput = Annotated[
    LinearExponentialEnvelope | TabulatedEnvelope | FunctionEnvelope, Field(discriminator="kind")
]
