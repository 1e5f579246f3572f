"""When a run for a block's whole response may end: once its forces and accelerations have peaked too."""

import math

import numpy as np

from isobase._core import Array, warn
from isobase.postproc.vibration.free_vibration import (
    UNSETTLED,
    FreeVibration,
    magnitudes,
    moving_time,
    tail_steps,
)
from isobase.reference.rocking.shaking import BlockMotion, Shaking


class MotionWatch:
    """A block that lands compresses its bearings most, and that can be long after its largest rotation."""

    def __init__(self, case: Shaking, *, large_rotations: bool) -> None:
        self._case, self._large, self._states = case, large_rotations, list[Array]()
        self.ground_steps = math.ceil(moving_time(filter(None, (case.horizontal, case.vertical))) / case.dt)
        self._tail = FreeVibration(self._sizes, self.ground_steps, case.dt)

    @property
    def is_needed(self) -> bool:
        """An `end_time` ends the run, and an undamped block has no last peak to wait for."""
        return self._case.end_time is None and self._case.equation.stiffness_damping > 0

    def take(self, states: Array) -> bool:
        """Take in the next rows of x, z, θ and their accelerations, from time zero. True once it is over."""
        arms = np.array([1, 1, self._case.equation.centre_height])
        for step, state in enumerate(states, len(self._states)):
            self._states.append(state)
            if step >= self.ground_steps:
                self._tail.take(step, state[:3] * arms)
        if self._tail.is_over or len(self._states) <= self.ground_steps + tail_steps(self._case.dt):
            return self._tail.is_over
        warn(UNSETTLED)
        return True

    def grew_after(self, time: float) -> bool:
        last, end = round(time / self._case.dt), len(self._states) - 1
        return last < end and self._tail.grew_after(last, end)

    def _sizes(self, steps: slice) -> list[Array]:
        states, equation = np.array([self._states[0], *self._states[steps]]), self._case.equation
        motion = BlockMotion(
            time=self._case.dt * np.arange(len(states), dtype=float),
            displacement=states[:, :3],
            acceleration=states[:, 3:],
            large_rotations=self._large,
        )
        places = equation.rows[0].x, equation.rows[-1].x
        corners = np.hstack(
            [np.column_stack(motion.point(x - equation.centre_x, -equation.centre_height)) for x in places]
        )
        moved = np.column_stack([corners - corners[0], motion.rotation])[1:]
        accelerations = states[1:, 3:] * [1, 1, equation.centre_height]
        return [magnitudes(np.maximum(moved, 0), np.minimum(moved, 0)), magnitudes(accelerations)]
