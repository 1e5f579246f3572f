"""A system in the form of the compiled loop, and what that loop tells of its steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.reference.lanes import kernel
from isobase.reference.lanes.system import LumpedSystem, Springs


@dataclass(frozen=True, eq=False)
class LaneState:
    """Some steps of one lane. The step is the last axis of every array."""

    ground: Array
    """The ground's acceleration, as [direction, step]."""
    displacement: Array
    """[DOF, step], relative to the ground."""
    velocity: Array
    """Likewise."""
    acceleration: Array
    """Likewise."""
    bearing_displacement: Array
    """[component, bearing, step]."""
    bearing_force: Array
    """Likewise."""
    bearing_rise: Array
    """[bearing, step], from the state under gravity. It is zero unless the system has `bearing_rise`."""
    damper_force: Array
    """[damper, step]."""


class Stepping:
    """One system at one time step, shaken along the `directions`."""

    def __init__(self, system: LumpedSystem, directions: Sequence[str], dt: float) -> None:
        self._system, self._directions = system, len(directions)
        self._components, count, dofs = system.bearing_motion.shape
        of_bearings = np.zeros((3, count, dofs))
        of_bearings[: self._components] = system.bearing_motion
        if system.bearing_rise is not None:
            of_bearings[2] = system.bearing_rise
        others = [each.motion for each in (system.springs, system.dampers) if each]
        shaken = [system.mass @ system.influence[direction] for direction in directions]
        factor = np.linalg.cholesky(system.effective_mass(dt))
        laws, dampers = system.bearings, system.dampers
        friction, vertical, both = laws.friction, laws.vertical, [0, -1]
        self._lane = kernel.Lane(
            dt=float(dt),
            motion=_sparse(np.vstack([*of_bearings, *others])),
            linear=_sparse(np.column_stack([system.stiffness, system.damping, *shaken])),
            lower=_sparse(np.tril(factor / factor.diagonal(), -1)),
            pivots=1 / factor.diagonal() ** 2,
            coupled=bool(laws.coupled),
            shear=_rows(
                *(each[:, both] for each in (laws.k1, laws.k2, laws.k1 + laws.hardening)), laws.yield_force
            ),
            friction=_rows(friction.load, friction.slow_share, friction.rate)
            if friction
            else np.tile([0.0, 1.0, 0.0], (count, 1)),
            vertical=_rows(
                vertical.load,
                vertical.compression,
                vertical.tension,
                vertical.yield_stretch,
                vertical.after_yield,
            )
            if vertical
            else np.zeros((0, 5)),
            springs=spring_laws(system.springs) if system.springs else np.zeros((0, 2, 6)),
            dampers=_rows(dampers.coefficient, dampers.exponent, dampers.brace, dampers.linear_below)
            if dampers
            else np.zeros((0, 4)),
        )
        self.values_in_a_step = 3 * dofs + 2 * (len(self._lane.motion.starts) - 1)

    def at_rest(self) -> kernel.Memory:
        lane, springs = self._lane, self._system.springs
        return kernel.Memory(
            vector=np.zeros(2 * len(lane.pivots) + self._directions),
            acceleration=np.zeros(len(lane.pivots)),
            plastic=np.zeros((len(lane.shear), 4)),
            springs=springs_at_rest(springs) if springs else np.zeros((0, 6)),
            dampers=np.zeros((len(lane.dampers), 2)),
        )

    def advance(self, memory: kernel.Memory, ground: Array) -> LaneState:
        """A step for each column of `ground`."""
        lane, steps = self._lane, ground.shape[1]
        count, rows = len(lane.shear), len(lane.motion.starts) - 1
        of_dofs, of_devices = np.empty((3, len(lane.pivots), steps)), np.empty((2, rows, steps))
        kernel.advance(lane, memory, np.ascontiguousarray(ground), of_dofs, of_devices)
        moved, force = (of_devices[part, : 3 * count].reshape(3, count, steps) for part in (0, 1))
        return LaneState(
            ground,
            of_dofs[0],
            of_dofs[1],
            of_dofs[2],
            moved[: self._components],
            force[: self._components],
            moved[2],
            of_devices[1, rows - len(lane.dampers) :],
        )


def spring_laws(springs: Springs) -> Array:
    slopes, first, second = springs.slopes, springs.backbones[:, :, 0], springs.backbones[:, :, 1]
    parts = (
        slopes.max(axis=2),
        first[..., 0] - slopes[..., 1] * first[..., 1],
        slopes[..., 1],
        slopes[..., 2] - slopes[..., 1],
        second[..., 1],
        np.full(slopes.shape[:2], springs.damping),
    )
    return np.ascontiguousarray(np.stack(parts, axis=2), dtype=float)


def springs_at_rest(springs: Springs) -> Array:
    return _rows(springs.backbones[:, :, 0, 1], np.zeros((len(springs.motion), 4)))


def _rows(*columns: Array) -> Array:
    return np.ascontiguousarray(np.column_stack(columns), dtype=float)


def _sparse(matrix: Array) -> kernel.Sparse:
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix) + 1))
    return kernel.Sparse(
        starts.astype(np.uint32), columns.astype(np.uint32), matrix[rows, columns].astype(float)
    )
