"""When a run may end: once the ground is still, and free vibration can no longer raise a peak."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from isobase._core import Array
from isobase.motions import Record

LONGEST_TAIL = 300.0  # s
UNSETTLED = (
    f"The response is still growing after {LONGEST_TAIL:g} s of free vibration, so a peak may be missed. "
    "Give the model more damping."
)
_GROWTH = 0.002  # a peak has grown when it gains this share
_ROUNDING = 1e-6  # of the largest size of the same dimension
_SHORTEST_CYCLE = 1.0  # s, so that the ripple of higher modes is not taken for a cycle
_QUIET_CYCLES = 4

Sizes = Callable[[slice], Sequence[Array]]
"""Over some steps, the magnitudes whose peaks matter: one array of [step, response] for each dimension."""


def tail_steps(dt: float) -> int:
    return math.ceil(LONGEST_TAIL / dt)


def moving_time(records: Iterable[Record]) -> float:
    """Until the ground is still for good, which is before the records' end if they end in zeros."""
    return max(each.dt * float(np.flatnonzero(each.acceleration).max(initial=0)) for each in records)


def magnitudes(*histories: Array) -> Array:
    """Histories of any shape, with the step first, as the magnitudes of one dimension."""
    return np.abs(np.hstack([each.reshape(len(each), -1) for each in histories]))


class FreeVibration:
    """Follows a response cycle by cycle after the ground has stopped, at the step `ground_steps`.

    The peaks are past after a cycle in which no response came within one more swing of its peak. Where one
    did, there is little damping, and close modes may still beat. The peaks are then past only after several
    cycles with no new peak, and once no such response is on its first rise.
    """

    def __init__(self, sizes: Sizes, ground_steps: int, dt: float) -> None:
        self._sizes, self._start = sizes, ground_steps
        self._cycle = _Cycle(math.ceil(_SHORTEST_CYCLE / dt))
        self._peaks: Array | None = None
        self._quiet = 0
        self.is_over = False

    def take(self, step: int, position: Array) -> bool:
        """Take in each step in turn, with displacements that show the sway. True at the end of a cycle."""
        if self.is_over or step < self._start or not self._cycle.ends_at(position):
            return False
        self._review(slice(self._start, step + 1))
        self._start = step + 1
        return True

    def grew_after(self, last: int, step: int) -> bool:
        """Whether the steps beyond `last`, up to `step`, have raised a peak."""
        peaks, rounding = self._largest(slice(last + 1))
        return bool(np.any(self._largest(slice(last + 1, step + 1))[0] > (1 + _GROWTH) * peaks + rounding))

    def _largest(self, steps: slice) -> tuple[Array, Array]:
        """Each response's peak, and the size below which it is rounding error."""
        groups = [each.max(axis=0) for each in self._sizes(steps)]
        rounding = [np.full_like(each, _ROUNDING * each.max(initial=0.0)) for each in groups]
        return np.concatenate(groups), np.concatenate(rounding)

    def _review(self, cycle: slice) -> None:
        sizes = np.hstack(self._sizes(cycle))
        top, swing = sizes.max(axis=0), np.ptp(sizes, axis=0)
        if self._peaks is None:
            self._peaks, self._rounding = self._largest(slice(cycle.stop))
            self._top, self._has_risen, self._has_crested = top, *np.zeros((2, len(top)), dtype=bool)
        grew = top > (1 + _GROWTH) * self._peaks + self._rounding
        self._peaks = np.where(grew, top, self._peaks)
        rises = top > (1 + _GROWTH) * self._top + self._rounding
        self._has_crested |= self._has_risen & ~rises
        self._has_risen |= rises
        self._top = top
        self._quiet = 0 if grew.any() else self._quiet + 1
        near = top + swing > (1 + _GROWTH) * self._peaks + self._rounding
        may_beat = self._quiet < _QUIET_CYCLES or np.any(near & rises & ~self._has_crested)
        self.is_over = not (grew.any() or (near.any() and may_beat))


class _Cycle:
    """Cycles are measured, since yielded bearings and a lifted block have no period that is known before."""

    def __init__(self, fewest_steps: int) -> None:
        self._fewest_steps, self._steps, self._swings = fewest_steps, 0, 0
        self._origin: Array | None = None

    def ends_at(self, position: Array) -> bool:
        if self._origin is None:
            self._origin = self._farthest = self._earlier = position
            self._reach = 0.0
        self._steps += 1
        distance = math.dist(position.flat, self._origin.flat)
        if distance > self._reach:
            self._reach, self._farthest = distance, position
        elif distance < self._reach:
            self._swings += 1
            self._origin, self._farthest, self._reach = self._farthest, position, 0.0
        has_stopped = False
        if self._steps % self._fewest_steps == 0:  # at rest, or creeping, it never turns back
            moved = math.dist(position.flat, self._earlier.flat)
            scale = max(float(np.linalg.norm(position)), self._reach)
            has_stopped, self._earlier = moved <= 100 * _ROUNDING * scale, position
        if has_stopped or (self._steps >= self._fewest_steps and self._swings >= 2):
            self._steps, self._swings, self._earlier = 0, 0, position
            return True
        return False
