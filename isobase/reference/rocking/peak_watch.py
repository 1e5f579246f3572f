"""When a run may end. Both solvers use this one rule."""

from collections.abc import Sequence

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.reference.rocking.shaking import Shaking

STEPS_PER_LOOK = 32
_NEW_PEAK = 0.005
_ROUNDING = 1e-10  # rad
Mask = npt.NDArray[np.bool_]


class ManyCases:
    """Holds arrays whose last axis is the case."""

    def keep(self, wanted: Mask) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(self, name, np.ascontiguousarray(value[..., wanted]))


class PeakWatch(ManyCases):
    """Follows the rotation and the base's sway of many cases, and says which are over.

    The peak is past when the ground has been still for two of the longest periods at rest; the rotation has
    had no new peak on either side for one such period, and has fallen to half its peak; and rotation and
    sway have both turned back twice since the ground stopped. The last two wait for a lifted block and for
    yielded bearings, whose periods are far longer than those at rest.
    """

    def __init__(self, cases: Sequence[Shaking]) -> None:
        periods = {each: 2 * np.pi / each.frequencies()[0] for each in {case.equation for case in cases}}
        self._period = np.array([periods[case.equation] for case in cases])
        self._dt = np.array([case.dt for case in cases])
        self._last_step = np.array([case.last_step for case in cases])
        self._stop_at = np.array([case.stop_at for case in cases]).T
        self._ground_end = np.array([case.ground_duration for case in cases])
        self._not_before = self._ground_end + 2 * self._period
        self._recent = np.zeros((2, 2, len(cases)))
        self._turns, self._largest = np.zeros((2, 2, len(cases)))
        self._last_peak, self._fell_back = np.zeros((2, len(cases))), np.zeros(len(cases), dtype=bool)
        self._steps = 0
        self.peaks = np.zeros((2, len(cases)))

    def over(self, motion: Array) -> Mask:
        """Take in the next steps: `motion[step]` has each case's rotation from rest, then its sway."""
        steps = self._steps + np.arange(1, len(motion) + 1)[:, None]
        self._steps += len(motion)
        now = self._steps * self._dt
        rotation = np.where(steps <= self._last_step, motion[:, 0], 0)
        self.peaks = np.maximum(self.peaks, [rotation.max(axis=0), -rotation.min(axis=0)])
        largest = self.peaks.max(axis=0)
        grew = (self.peaks - self._last_peak > _NEW_PEAK * largest + _ROUNDING).any(axis=0)
        self._last_peak = np.where(grew, self.peaks, self._last_peak)
        self._not_before = np.maximum(self._not_before, np.where(grew, now + self._period, 0))

        moves = np.diff(np.concatenate([self._recent, motion]), axis=0)
        self._recent = motion[-2:].copy()
        free = steps * self._dt > self._ground_end
        self._fell_back = ~grew & (self._fell_back | (free & (np.abs(rotation) <= largest / 2)).any(axis=0))
        self._turns += ((moves[1:] * moves[:-1] < 0) & free[:, None]).sum(axis=0)
        self._largest = np.maximum(self._largest, np.abs(motion).max(axis=0))
        still = np.abs(moves).max(axis=0) <= 1e-9 * self._largest
        turned = ((self._turns >= 2) | still).all(axis=0)
        past = (now >= self._not_before) & turned & (self._fell_back | (largest < _ROUNDING))

        ended = np.where(np.isinf(self._last_step), past, self._steps >= self._last_step)
        return np.asarray(ended | (self.peaks >= self._stop_at).any(axis=0))
