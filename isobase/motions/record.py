"""One component of a ground motion."""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import numpy.typing as npt

from isobase._core import Array, frozen_array, to_si
from isobase._core.display import Displayable
from isobase._core.quantities import PeakAcceleration, PeakVelocity, SpectralAcceleration
from isobase._core.ranges import bare_numbers, range_in
from isobase.errors import InputError
from isobase.motions.elastic_spectrum import pseudo_accelerations
from isobase.motions.record_limits import (
    LONGEST_STEP,
    MAX_ACCELERATION,
    MAX_SAMPLES,
    SHORTEST_STEP,
    check_limit,
)
from isobase.motions.resampling import resample
from isobase.units import g

Direction = Literal["horizontal", "vertical", "unknown"]
_TARGETS = {"pga": PeakAcceleration, "pgv": PeakVelocity, "spectral_acceleration": SpectralAcceleration}


@dataclass(frozen=True, eq=False)
class Record(Displayable):
    """One component of ground acceleration, evenly sampled from time zero.

    Records are immutable, and equal when their step and samples are. No baseline correction is applied.
    """

    acceleration: Array = dataclasses.field(repr=False)
    """The samples in m/s²: from 2 to 2,000,000 finite numbers."""
    dt: float
    """The time step in seconds, from 10⁻⁶ to 10."""
    name: str = "record"
    """What messages, tables and figures call the record."""
    warnings: tuple[str, ...] = ()
    """Warnings from reading or scaling it, which reach the result of any analysis that uses it."""
    component: str = ""
    """The file's own label for the component, such as "N-S". Empty if it has none."""
    direction: Direction = "unknown"
    """As far as the file's header, labels or name tell. A vertical is refused for a horizontal direction."""
    generated: bool = False
    """Whether the record is artificial, and not that of an earthquake."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "acceleration", _checked_samples(self.acceleration))
        object.__setattr__(self, "dt", checked_step(self.dt))
        object.__setattr__(self, "warnings", tuple(self.warnings))

    def __eq__(self, other: object) -> bool:
        return self.digest == other.digest if isinstance(other, Record) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.digest)

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, because a pickled array comes back writable.
        return type(self), tuple(getattr(self, field.name) for field in dataclasses.fields(self))

    @functools.cached_property
    def digest(self) -> str:
        """The SHA-256 digest of the step and samples, which identifies the content whatever the name."""
        unsigned_zeros = self.acceleration + 0.0
        return hashlib.sha256(repr(self.dt).encode() + unsigned_zeros.tobytes()).hexdigest()

    @property
    def samples(self) -> int:
        """The number of samples."""
        return len(self.acceleration)

    @property
    def times(self) -> Array:
        """The time of each sample in seconds, from zero."""
        return self.dt * np.arange(self.samples, dtype=float)

    @property
    def duration(self) -> float:
        """The time of the last sample, in seconds."""
        return self.dt * (self.samples - 1)

    @property
    def velocity(self) -> Array:
        """The ground velocity in m/s: the trapezoidal integral from rest, with no baseline correction."""
        return self._integral(self.acceleration)

    @property
    def pga(self) -> float:
        """The peak ground acceleration, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def pgv(self) -> float:
        """The peak ground velocity, in m/s."""
        return float(np.abs(self.velocity).max())

    @property
    def arias_intensity(self) -> float:
        """The Arias intensity π/(2g) ∫a² dt, in m/s."""
        return float(self._arias_history()[-1])

    @property
    def significant_duration(self) -> float:
        """Trifunac and Brady's D5-95: the seconds in which the Arias intensity grows from 5 % to 95 %."""
        history = self._arias_history()
        start, end = np.interp(history[-1] * np.array([0.05, 0.95]), history, np.arange(len(history)))
        return float((end - start) * self.dt)

    def _arias_history(self) -> Array:
        return math.pi / (2 * g) * self._integral(self.acceleration**2)

    def _integral(self, values: Array) -> Array:
        """By the trapezoidal rule, from zero. scipy's own would add half a second to every start."""
        return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * (self.dt / 2)])

    def scaled(
        self,
        *,
        pga: float | str | None = None,
        pgv: float | str | None = None,
        spectral_acceleration: float | str | None = None,
        period: float | str | None = None,
        damping: float | str = 0.05,
        factor: float | None = None,
    ) -> Record:
        """A copy scaled to exactly one of `pga`, `pgv` and `spectral_acceleration`, or by a `factor`.

        `spectral_acceleration` is the pseudo-acceleration at `period`, with the ratio `damping`. Each value
        is a number in SI, or text with its unit such as "0.4 g".
        """
        if sum(target is not None for target in (pga, pgv, spectral_acceleration, factor)) != 1:
            raise InputError("give exactly one of pga, pgv, spectral_acceleration and factor")
        if (period is None) != (spectral_acceleration is None):
            raise InputError("spectral_acceleration and period go together: give both or neither")
        if pga is not None:
            factor = self._factor("pga", _number("pga", pga, "g"), self.pga)
        elif pgv is not None:
            factor = self._factor("pgv", _number("pgv", pgv, "m/s"), self.pgv)
        elif spectral_acceleration is not None:
            target = _number("spectral_acceleration", spectral_acceleration, "g")
            present = response_spectrum(self, _number("period", period, "s"), _number("damping", damping, ""))
            factor = self._factor("spectral_acceleration", target, float(present))
        # A new target replaces an earlier one, and with it any doubt of its unit.
        stale = () if pga is pgv is spectral_acceleration is None else tuple(f"{key}: " for key in _TARGETS)
        earlier = (text for text in self.warnings if not text.startswith(stale))
        doubted = _doubts(pga=pga, pgv=pgv, spectral_acceleration=spectral_acceleration)
        scaled = self.acceleration * _number("factor", factor, "")
        return dataclasses.replace(self, acceleration=scaled, warnings=(*earlier, *doubted))

    def _factor(self, key: str, target: float, present: float) -> float:
        if target <= 0:
            raise InputError(f"{key} must be positive, not {target:g}")
        if present == 0:
            raise InputError(f"{self.name} has a {key} of zero and cannot be scaled")
        return target / present

    def trimmed(self, start: float | str = 0.0, end: float | str | None = None) -> Record:
        """A copy from `start` to `end` seconds (by default, to its end), with its time zero at `start`."""
        start = _number("start", start, "s")
        end = self.duration if end is None else _number("end", end, "s")
        if not 0 <= start < end <= self.duration + self.dt * (1 + 1e-6):
            raise InputError(
                f"cannot keep {start:g} to {end:g} s of {self.name}: "
                f"start must come before end, both within 0 to {self.duration:g} s"
            )
        first, last = math.ceil(start / self.dt - 1e-6), math.floor(end / self.dt + 1e-6)
        return dataclasses.replace(self, acceleration=self.acceleration[first : last + 1])

    def resampled(self, dt: float | str) -> Record:
        """A copy at the step `dt`, interpolated linearly.

        Before a longer step, a filter without phase shift removes what lies above the new Nyquist frequency
        and keeps what lies below 0.8 of it. That can lower the PGA.
        """
        dt = checked_step(dt)
        check_limit(self.duration / dt + 1, MAX_SAMPLES, "samples", "use a longer dt")
        if dt > self.duration:
            raise InputError(f"a dt of {dt:g} s is longer than {self.name}, which lasts {self.duration:g} s")
        return dataclasses.replace(self, acceleration=resample(self.acceleration, self.dt, dt), dt=dt)


def response_spectrum(record: Record, periods: npt.ArrayLike, damping: float = 0.05) -> Array:
    """The pseudo-acceleration ω²·max|u| in m/s² at each period in seconds. At period zero it is the PGA.

    Divide by ω for the pseudo-velocity and by ω² for the displacement. The ground is at rest one step before
    and after the record, and peaks between samples and in the free vibration afterwards count. There may be
    up to 10,000 periods, of up to 1,000 s, and `damping` is a ratio from 0 to below 1.
    """
    return pseudo_accelerations(record.acceleration, record.dt, periods, damping)


def _doubts(**targets: float | str | None) -> list[str]:
    """Of bare numbers that were probably meant in another unit."""
    return [
        f"{key}: {allowed.why(value)}"
        for key, target in targets.items()
        for value in bare_numbers(target)
        if (allowed := range_in(_TARGETS[key])) and allowed.doubts(value)
    ]


def _number(key: str, value: Any, like: str) -> float:
    try:
        number = to_si(value, like) if isinstance(value, str) else float(value)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    except (TypeError, ValueError):
        number = math.nan
    if isinstance(value, bool) or not math.isfinite(number):
        raise InputError(f"{key} must be a finite number, not {value!r}")
    return number


def checked_step(dt: float | str, key: str = "dt") -> float:
    step = _number(key, dt, "s")
    if not SHORTEST_STEP <= step <= LONGEST_STEP:
        raise InputError(f"{key} must be between {SHORTEST_STEP:g} and {LONGEST_STEP:g} s, not {step:g}")
    return step


def _checked_samples(values: Any) -> Array:
    try:
        samples = frozen_array(values)
    except (TypeError, ValueError):
        raise InputError("acceleration must be a sequence of numbers, in m/s²") from None
    if samples.ndim != 1 or len(samples) < 2:
        raise InputError("acceleration must be one column of at least two samples")
    check_limit(len(samples), MAX_SAMPLES, "samples", "cut the record to the strong motion")
    if len(faults := np.flatnonzero(~(np.abs(samples) < MAX_ACCELERATION))):
        raise InputError(f"sample {faults[0] + 1} is {samples[faults[0]]:g}, which is no acceleration")
    return samples
