"""The peaks of many time histories."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from isobase._core import Array
from isobase.errors import AnalysisError
from isobase.motions import Record
from isobase.postproc.vibration.free_vibration import LONGEST_TAIL, moving_time
from isobase.reference.lanes.kernel import Indices
from isobase.reference.lanes.state import LaneState, Stepping
from isobase.reference.lanes.system import LumpedSystem

Reader = Callable[[LaneState], Array]
"""The responses whose peaks are wanted, as [response, step]."""

_MOST_STEPS_AT_ONCE, _MOST_VALUES_AT_ONCE = 1000, 500_000
_GROWTH = 0.002  # a peak has grown when it gains this share
_ROUNDING = 1e-9  # in SI, of any response
_QUIET_PERIODS = 2


class Histories:
    """Any of some systems under any of some ground motions, each a record by its direction.

    The step is `dt`, or the longest whole fraction of it that the bearings allow.
    """

    def __init__(
        self,
        systems: Sequence[LumpedSystem],
        motions: Sequence[Mapping[str, Record]],
        read: Reader,
        dt: float = 0.01,
    ) -> None:
        self._read = read
        self.dt = dt / max(math.ceil(dt / min(each.longest_step() for each in systems)), 1)
        directions = sorted({direction for each in motions for direction in each})
        self._steppings = [Stepping(each, directions, self.dt) for each in systems]
        self._quiet = [math.ceil(_QUIET_PERIODS * each.longest_period() / self.dt) for each in systems]
        self._grounds = []
        for motion in motions:
            ground = np.zeros((len(directions), math.ceil(moving_time(motion.values()) / self.dt) + 1))
            for direction, record in motion.items():
                ground[directions.index(direction)] = _mean_in_steps(record, self.dt, ground.shape[1])
            self._grounds.append(ground)

    def peaks(self, system: Indices, motion: Indices, scale: Array, enough: Array | None = None) -> Array:
        """As [response, lane], where a lane is one `system` under one `motion` times a `scale`.

        A lane ends when the ground is still and its peaks have not grown for two of its longest periods, or
        once any response exceeds its value in `enough`.
        """
        ends = [math.inf] * len(scale) if enough is None else enough.T
        return np.column_stack([self.lane(*each) for each in zip(system, motion, scale, ends, strict=True)])

    def lane(self, system: int, motion: int, scale: float, enough: Array | float = math.inf) -> Array:
        """The peaks of one."""
        stepping, ground, quiet = self._steppings[system], self._grounds[motion], self._quiet[system]
        at_once = min(_MOST_STEPS_AT_ONCE, _MOST_VALUES_AT_ONCE // stepping.values_in_a_step + 1)
        memory, peaks, marks = stepping.at_rest(), np.zeros(1), np.zeros(1)
        now, end = 0, ground.shape[1] + quiet
        while now < end:
            shaken = np.zeros((len(ground), min(at_once, end - now)))
            shaken[:, : max(ground.shape[1] - now, 0)] = scale * ground[:, now : now + at_once]
            peaks = np.maximum(peaks, self._read(stepping.advance(memory, shaken)).max(axis=1))
            if not np.isfinite(memory.vector).all():
                raise AnalysisError("the direct solver's response is not finite")
            if (peaks > enough).any():
                break
            now += shaken.shape[1]
            grew = peaks > (1 + _GROWTH) * marks + _ROUNDING
            marks = np.where(grew, peaks, marks)
            if grew.any() and now > ground.shape[1]:
                end = now + quiet
                if (now - ground.shape[1]) * self.dt > LONGEST_TAIL:
                    raise AnalysisError(
                        f"the response is still growing after {LONGEST_TAIL:g} s of free vibration"
                    )
        return peaks


def _mean_in_steps(record: Record, dt: float, steps: int) -> Array:
    """The mean acceleration about each step, so that a step longer than the record's skips no sample."""
    edges = np.clip(dt * (np.arange(steps + 1) - 0.5), 0.0, record.duration)
    sample = np.minimum((edges / record.dt).astype(int), record.samples - 2)
    at_edges = np.interp(edges, record.times, record.acceleration)
    within = (record.acceleration[sample] + at_edges) / 2 * (edges - sample * record.dt)
    return np.asarray(np.diff(record.velocity[sample] + within) / dt)
