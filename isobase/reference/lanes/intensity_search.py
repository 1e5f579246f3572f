"""The least intensity at which each of many histories reaches a limit: the search of an IDA."""

import functools
import math
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

from isobase._core import Array

Peaks = Callable[[npt.NDArray[np.intp], Array, Array], Array]
"""Of cases, each at an intensity: the peaks as [response, lane]. A lane may end beyond the last array."""

SCAN_RATIO = 1.25
SCAN_RANGE = 200  # from the lowest intensity of the scan to the highest
RESOLUTION = 0.02
FOLLOWED = 1.1  # of a limit; a peak up to this is followed to its end, to interpolate on
_POINTS = 3  # within a bracket, in each round
_MAX_ROUNDS = 30


def scan_between(lowest: float, highest: float) -> Array:
    return highest / SCAN_RATIO ** np.arange(math.ceil(math.log(highest / lowest, SCAN_RATIO)), -1.0, -1)


def first_crossing(utilisation: Callable[[float], float], scan: Array) -> tuple[float, bool]:
    """The least intensity at which the utilisation reaches 1, and whether that is resolved.

    The response need not grow with the intensity, so the search scans upwards and then narrows the first
    bracket, to 2 %, within which it interpolates. The intensity is infinite if the scan does not get there. A
    utilisation of NaN is a failed run. If one is left as the bracket's upper end, the intensity is the
    highest below it, and is not resolved.
    """
    low, below, high, above = 0.0, 0.0, math.inf, math.inf
    tried = scan
    for _ in range(_MAX_ROUNDS):
        for intensity in tried.tolist():
            if not (used := utilisation(intensity)) < 1:
                high, above = intensity, used
                break
            low, below = intensity, used
        if math.isinf(high):
            return high, True
        if high <= (1 + RESOLUTION) * low or (math.isnan(above) and not low):
            break
        tried = np.linspace(low, high, _POINTS + 2)[1:-1]
    if math.isnan(above):
        return low, False
    return low + (high - low) * ((1 - below) / (above - below) if above < FOLLOWED else 0.5), True


def least_intensities(peaks: Peaks, limits: Array, highest: float) -> Array:
    """As [case, level]: infinite where `highest` does not reach the level, and NaN where it has no limits.

    `limits` is [case, level, response], and a level is reached when any response reaches its positive limit.
    """
    found, scan = np.full(limits.shape[:2], np.nan), scan_between(highest / SCAN_RANGE, highest)
    for case, levels in enumerate(limits):
        enough = FOLLOWED * np.fmax.reduce(levels, axis=0)[:, None]
        at = functools.cache(functools.partial(_of_one, peaks, case, enough))
        for level in np.flatnonzero(~np.isnan(levels).any(axis=1)):
            found[case, level] = first_crossing(functools.partial(_used, at, levels[level]), scan)[0]
    return found


def _of_one(peaks: Peaks, case: int, enough: Array, intensity: float) -> Array:
    return peaks(np.array([case]), np.array([intensity]), enough)[:, 0]


def _used(at: Callable[[float], Array], limits: Array, intensity: float) -> float:
    return float((at(intensity) / limits).max())
