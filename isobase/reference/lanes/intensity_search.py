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
_MAX_ROUNDS, _MOST_FAILURES = 30, 3


def scan_between(lowest: float, highest: float) -> Array:
    return highest / SCAN_RATIO ** np.arange(math.ceil(math.log(highest / lowest, SCAN_RATIO)), -1.0, -1)


def first_crossing(utilisation: Callable[[float], float], scan: Array) -> tuple[float, float]:
    """The bounds on the least intensity at which the utilisation reaches 1. They are equal if it is resolved,
    and infinite if the scan does not get there.

    The response need not grow with the intensity, so the search scans upwards and then narrows the first
    bracket, to 2 %, within which it interpolates. A utilisation of NaN is a failed run, which tells nothing:
    the scan goes past it, up to the third in a row, and the search then narrows what lies below the failures.
    """
    low, below, high, above = 0.0, 0.0, math.inf, math.inf
    tried, failed = scan, list[float]()
    for _ in range(_MAX_ROUNDS):
        for intensity in tried.tolist():
            if math.isnan(used := utilisation(intensity)):
                failed.append(intensity)
                if tried is scan and sum(each > low for each in failed) == _MOST_FAILURES:
                    break
            elif used >= 1:
                high, above = intensity, used
                break
            else:
                low, below = intensity, used
        if high <= (1 + RESOLUTION) * low:
            break
        if math.isinf(ceiling := min([high, *(each for each in failed if each > low)])):
            return ceiling, ceiling
        if ceiling < high and (ceiling <= (1 + RESOLUTION) * low or ceiling < scan[0]):
            return low, high
        tried = np.linspace(low, ceiling, _POINTS + 2)[1:-1]
    found = low + (high - low) * ((1 - below) / (above - below) if above < FOLLOWED else 0.5)
    return found, found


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
