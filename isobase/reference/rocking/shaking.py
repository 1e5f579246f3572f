"""One run of a block, as either solver takes it and returns it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from isobase._core.arrays import Array
from isobase.motions.record import Record
from isobase.reference.rocking.equation import BlockEquation

FALLEN = math.pi / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Shaking:
    """A block at rest under gravity, whose ground then accelerates by `scale` times the records.

    The run takes steps of `dt` until `end_time`, or else until the peak is past. It ends early once the
    rotation passes one of `stop_at`, which are the sizes towards +x and towards -x.
    """

    equation: BlockEquation
    horizontal: Record
    dt: float
    vertical: Record | None = None
    scale: float = 1.0
    end_time: float | None = None
    stop_at: tuple[float, float] = (FALLEN, FALLEN)

    @property
    def ground_duration(self) -> float:
        return max(self.horizontal.duration, self.vertical.duration if self.vertical else 0.0)

    @property
    def last_step(self) -> float:
        return math.inf if self.end_time is None else max(1, math.ceil(self.end_time / self.dt - 1e-9))


def ground_at(record: Record, times: Array) -> Array:
    """Linear between samples, and falling to zero one step after the last."""
    values = np.append(record.acceleration, 0.0)
    return np.asarray(np.interp(times, record.dt * np.arange(len(values)), values))


@dataclass(frozen=True, kw_only=True, eq=False)
class BlockMotion:
    """x, z and θ of the mass centre and their accelerations, relative to the ground, in columns by time.

    Displacements count from the unloaded bearings, so the first row is the settlement under gravity.
    """

    time: Array
    displacement: Array
    acceleration: Array
    large_rotations: bool

    @property
    def rotation(self) -> Array:
        """From the position at rest."""
        return self.displacement[:, 2] - float(self.displacement[0, 2])

    @property
    def peaks(self) -> tuple[float, float]:
        """The largest rotation towards +x and towards -x, both positive."""
        return float(self.rotation.max()), abs(float(self.rotation.min()))

    def point(self, right: float, up: float) -> tuple[Array, Array]:
        """The displacement along x and z of the point that is so far from the mass centre."""
        x, z, angle = self.displacement.T
        sine, versine = (np.sin(angle), 1 - np.cos(angle)) if self.large_rotations else (angle, 0.0)
        return x + up * sine - right * versine, z - right * sine - up * versine

    def horizontal_acceleration(self, right: float, up: float) -> Array:
        """Of the same point, relative to the ground."""
        along, _, angular = self.acceleration.T
        if not self.large_rotations:
            return np.asarray(along + up * angular)
        angle = self.displacement[:, 2]
        spin = np.gradient(angle, self.time)
        sine, cosine = np.sin(angle), np.cos(angle)
        return np.asarray(
            along + (up * cosine - right * sine) * angular - (right * cosine + up * sine) * spin**2
        )
