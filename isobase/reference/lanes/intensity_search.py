"""The least intensity at which each of many histories reaches a limit: the search of an IDA."""

import math
from collections.abc import Callable

import numpy as np

from isobase._core import Array
from isobase.reference.lanes.state import Indices

Peaks = Callable[[Indices, Array, Array], Array]
"""Of cases, each at an intensity: the peaks as [response, lane]. A lane may end beyond the last array."""

_SCAN_RATIO = 1.25
_SCAN_RANGE = 200  # from the lowest intensity of the scan to the highest
_POINTS = 3  # within a bracket, in each round
_RESOLUTION = 0.02
_MAX_ROUNDS = 30
_FOLLOWED = 1.1  # of a limit; a peak up to this is followed to its end, to interpolate on


def least_intensities(peaks: Peaks, limits: Array, highest: float) -> Array:
    """As [case, level]: infinite where `highest` does not reach the level, and NaN where it has no limits.

    `limits` is [case, level, response], and a level is reached when any response reaches its positive limit.
    The response need not grow with the intensity, so the search scans upwards and then narrows the first
    bracket, to 2 %, within which it interpolates.
    """
    found = np.full(limits.shape[:2], np.nan)
    case, level = np.nonzero(~np.isnan(limits).any(axis=2))
    enough = _FOLLOWED * np.fmax.reduce(limits, axis=1).T
    scan = highest / _SCAN_RATIO ** np.arange(math.ceil(math.log(_SCAN_RANGE, _SCAN_RATIO)), -1, -1)
    tried = np.tile(scan, (len(case), 1))
    # The ends of each bracket, and the utilisations there.
    ends, used = (np.tile([0.0, np.inf], (len(case), 1)) for _ in range(2))
    for _ in range(_MAX_ROUNDS):
        if not len(case):
            break
        wanted = np.column_stack([case.repeat(tried.shape[1]), tried.ravel()])
        lanes, lane = np.unique(wanted, axis=0, return_inverse=True)
        cases = lanes[:, 0].astype(np.intp)
        reached = peaks(cases, lanes[:, 1], enough[:, cases])[:, lane.reshape(tried.shape)]
        inside = (reached / limits[case, level].T[:, :, None]).max(axis=0)
        points = np.column_stack([ends[:, 0], tried, ends[:, 1]])
        values = np.column_stack([used[:, 0], inside, used[:, 1]])
        bracket = (values >= 1).argmax(axis=1)[:, None] + [-1, 0]
        ends, used = (np.take_along_axis(each, bracket, axis=1) for each in (points, values))
        share = np.where(used[:, 1] < _FOLLOWED, (1 - used[:, 0]) / (used[:, 1] - used[:, 0]), 0.5)
        found[case, level] = ends[:, 0] + share * (ends[:, 1] - ends[:, 0])
        is_open = np.isfinite(ends[:, 1]) & (ends[:, 1] > (1 + _RESOLUTION) * ends[:, 0])
        case, level, ends, used = (each[is_open] for each in (case, level, ends, used))
        tried = np.linspace(ends[:, 0], ends[:, 1], _POINTS + 2, axis=1)[:, 1:-1]
    return found
