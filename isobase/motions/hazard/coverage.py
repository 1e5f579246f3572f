"""Whether a hazard curve reaches the intensities that make up a collapse rate."""

import math
from collections.abc import Iterator

import numpy as np
import scipy

from isobase._core import Array
from isobase._core.number_writing import number
from isobase.motions.hazard.integration import collapse_rate
from isobase.units import g

_TOLERANCE = 0.05
_ROUND_LEVELS = np.log(g * np.outer(10.0 ** np.arange(-4, 3), [1, 1.5, 2, 3, 4, 5, 7]).ravel())


def gaps(log_pga: Array, log_rate: Array, median: float, dispersion: float) -> Iterator[str]:
    """A sentence for each end that is too short. The end's slope is continued only to word it."""
    rate = float(collapse_rate(log_pga, log_rate, median, dispersion))
    if math.isnan(rate) or math.isinf(median):
        return
    slopes = np.diff(log_rate) / np.diff(log_pga)
    first_slope, last_slope = slopes[slopes < 0][[0, -1]]

    def from_level(level: float) -> float:
        start = log_rate[0] + first_slope * (level - log_pga[0])
        return float(collapse_rate(np.r_[level, log_pga], np.r_[start, log_rate], median, dispersion))

    lower = {level: from_level(level) for level in _ROUND_LEVELS[log_pga[0] - 1e-6 > _ROUND_LEVELS]}
    if (whole := max(lower.values(), default=rate)) > (1 + _TOLERANCE) * rate:
        enough = max(level for level, found in lower.items() if whole <= (1 + _TOLERANCE / 2) * found)
        yield (
            f"The hazard curve starts at {_in_g(log_pga[0])}, and weaker motions would make the annual rate "
            f"of collapse {_rise(rate, whole, 'about')}: extend the curve down to {_in_g(enough)}."
        )

    def uncounted(level: float) -> float:
        """The rate of the motions beyond a level that do not count as a collapse."""
        margin = (math.log(median) if median else -math.inf) - level
        survives = scipy.special.ndtr(margin / dispersion) if dispersion else margin > 0
        return float(survives * math.exp(log_rate[-1] + last_slope * (level - log_pga[-1])))

    def is_enough(level: float) -> bool:
        end = log_rate[-1] + last_slope * (level - log_pga[-1])
        found = collapse_rate(np.r_[log_pga, level], np.r_[log_rate, end], median, dispersion)
        return bool(uncounted(level) <= _TOLERANCE / 2 * found)

    if (missing := uncounted(log_pga[-1])) > _TOLERANCE * rate:
        higher = _ROUND_LEVELS[log_pga[-1] + 1e-6 < _ROUND_LEVELS]
        target = next((f"up to {_in_g(level)}" for level in higher if is_enough(level)), "beyond the median")
        yield (
            f"The hazard curve ends at {_in_g(log_pga[-1])}, and stronger motions could make the annual rate "
            f"of collapse {_rise(rate, rate + missing, 'up to')}: extend the curve {target}."
        )


def _in_g(level: float) -> str:
    return f"{number(math.exp(level) / g, 3)} g"


def _rise(rate: float, raised: float, roughly: str) -> str:
    if raised < 2 * rate:
        return f"{roughly} {100 * (raised / rate - 1):.0f} % higher"
    if raised < 100 * rate:
        return f"{roughly} {number(raised / rate, 2)} times as high"
    return "over 100 times as high"
