"""The components of one recording."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import numpy.typing as npt

from isobase._core import Array, unlisted
from isobase.errors import InputError
from isobase.motions.elastic_spectrum import checked_periods, pseudo_acceleration_history
from isobase.motions.record import Record, response_spectrum

Measure = Literal["srss", "rotd50", "rotd100", "geometric-mean"]

_ANGLES = np.radians(np.arange(180))
_AXES = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_POINTS_AT_ONCE = 5000


@dataclass(frozen=True, kw_only=True)
class RecordPair:
    """The two horizontal components of one recording, and perhaps its vertical. All start at time zero.

    They may differ in length and step. Each is linear between its own samples, and zero after its end.
    """

    name: str = "pair"
    """What messages, tables and figures call it."""
    x: Record
    """The component along x."""
    y: Record
    """The component along y."""
    z: Record | None = None
    """The vertical, positive upwards."""
    unpaired: tuple[tuple[str, str], ...] = unlisted(default=())
    """In the first pair that is read from a folder: each file there that is in no pair, with the reason."""

    def __post_init__(self) -> None:
        for axis in "xy" if self.z is None else "xyz":
            if not isinstance(record := getattr(self, axis), Record):
                raise InputError(f"{axis}: expected a Record, such as motions.read_record gives")
            if axis != "z" and record.direction == "vertical":
                raise InputError(f"{axis}: {record.name} is a vertical component; give a horizontal one")

    def components(self) -> dict[str, Record]:
        """By direction."""
        return {axis: record for axis in "xyz" if (record := getattr(self, axis)) is not None}

    def spectrum(self, periods: npt.ArrayLike, measure: Measure = "srss", damping: float = 0.05) -> Array:
        """The pseudo-acceleration of the two horizontals together, in m/s², at each period in seconds.

        RotD50 and RotD100 are the median and the largest over 180 directions in plan, after Boore,
        "Orientation-Independent, Nongeometric-Mean Measures of Seismic Intensity from Two Horizontal
        Components of Motion" (2010).
        """
        if measure not in get_args(Measure):
            raise InputError(f"measure: give one of {', '.join(get_args(Measure))}, not {measure!r}")
        if measure in ("srss", "geometric-mean"):
            x, y = (response_spectrum(each, periods, damping) for each in (self.x, self.y))
            return np.asarray(np.hypot(x, y) if measure == "srss" else np.sqrt(x * y))
        wanted, (dt, grounds) = checked_periods(periods, damping), self._on_one_step()
        peaks = (
            _peak_by_angle(
                np.array([pseudo_acceleration_history(each, dt, period, damping) for each in grounds])
            )
            for period in wanted.ravel().tolist()
        )
        found = [np.median(each) if measure == "rotd50" else each.max() for each in peaks]
        return np.reshape(np.array(found, dtype=float), wanted.shape)

    def _on_one_step(self) -> tuple[float, list[Array]]:
        """The finer of the two. The ground is at rest one step before and after each record."""
        both = self.x, self.y
        dt = min(each.dt for each in both)
        times = dt * np.arange(-1, math.ceil(max(each.duration + each.dt for each in both) / dt - 1e-9) + 1)
        return dt, [
            np.interp(times, each.dt * np.arange(-1, each.samples + 1), np.pad(each.acceleration, 1))
            for each in both
        ]


def _peak_by_angle(orbit: Array) -> Array:
    """A few far points bound every peak from below, and only points beyond that bound can raise one."""
    some = orbit[:, np.abs(_AXES[::30] @ orbit).argmax(axis=1)]
    peaks = np.abs(_AXES @ some).max(axis=1)
    beyond = orbit[:, (orbit**2).sum(axis=0) > peaks.min() ** 2]
    for start in range(0, beyond.shape[1], _POINTS_AT_ONCE):
        peaks = np.maximum(peaks, np.abs(_AXES @ beyond[:, start : start + _POINTS_AT_ONCE]).max(axis=1))
    return np.asarray(peaks)
