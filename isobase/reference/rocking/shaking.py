"""One run of a block, as either solver takes it and returns it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.motions import Record
from isobase.reference.rocking.equation import BlockEquation

TOPPLED_ANGLE = math.pi / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Shaking:
    """One run of a block that is at rest under gravity, and whose ground then accelerates."""

    equation: BlockEquation
    """The block and its bearings."""
    horizontal: Record
    """The ground acceleration along x."""
    dt: float
    """The time step of the solver, in s."""
    vertical: Record | None = None
    """The vertical ground acceleration, if there is any."""
    scale: float = 1.0
    """The factor on both records."""
    end_time: float | None = None
    """The time in s at which the run ends. Without it, the run goes on until the peak is past."""
    stop_at: tuple[float, float] = (TOPPLED_ANGLE, TOPPLED_ANGLE)
    """The rotations towards +x and towards -x that end the run early, in rad, both positive."""

    @property
    def ground_duration(self) -> float:
        """The duration of the longer record, in s."""
        return max(self.horizontal.duration, self.vertical.duration if self.vertical else 0.0)

    @property
    def last_step(self) -> float:
        """The number of the step that reaches `end_time`; infinite without one."""
        return math.inf if self.end_time is None else max(1, math.ceil(self.end_time / self.dt - 1e-9))


def ground_at(record: Record, times: Array) -> Array:
    """Linear between samples, and falling to zero one step after the last."""
    values = np.append(record.acceleration, 0.0)
    return np.asarray(np.interp(times, record.dt * np.arange(len(values)), values))


@dataclass(frozen=True, kw_only=True, eq=False)
class BlockMotion:
    """The history of a block's mass centre, relative to the ground."""

    time: Array
    """The time of each row, in s."""
    displacement: Array
    """x and z in m and θ in rad, from the unloaded bearings: the first row is the settlement."""
    acceleration: Array
    """The accelerations of x and z in m/s², and of θ in rad/s²."""
    large_rotations: bool
    """Whether the geometry was exact."""

    @property
    def rotation(self) -> Array:
        """The rotation in rad from the position at rest."""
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
        """The acceleration along x in m/s², relative to the ground, of the same point as in `point`."""
        along, _, angular = self.acceleration.T
        if not self.large_rotations:
            return np.asarray(along + up * angular)
        angle = self.displacement[:, 2]
        spin = np.gradient(angle, self.time)
        sine, cosine = np.sin(angle), np.cos(angle)
        return np.asarray(
            along + (up * cosine - right * sine) * angular - (right * cosine + up * sine) * spin**2
        )
