"""The first four moments of a random quantity."""

import math
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array, shown
from isobase.errors import InputError

MAX_SAMPLES = 1_000_000


@dataclass(frozen=True)
class Moments:
    """Mean, standard deviation and shape. The defaults are a normal distribution's shape.

    With no scatter the shape is undefined, and may be NaN.
    """

    mean: float = shown()
    """The mean, in the unit of the quantity."""
    std: float = shown()
    """The standard deviation, in the unit of the quantity."""
    skewness: float = shown(default=0.0)
    """The third central moment over std³."""
    excess_kurtosis: float = shown(default=0.0)
    """The fourth central moment over std⁴, less 3. It is at least skewness² - 2."""

    def __post_init__(self) -> None:
        for name in ("mean", "std", "skewness", "excess_kurtosis")[: 2 if self.std == 0 else 4]:
            if not math.isfinite(getattr(self, name)):
                raise InputError(f"{name}: must be a finite number, not {getattr(self, name)}")
        if self.std < 0:
            raise InputError(f"std: a standard deviation cannot be negative ({self.std:g})")
        least = self.skewness * self.skewness - 2
        if self.excess_kurtosis + 1e-9 * (1 + abs(self.excess_kurtosis)) < least:
            raise InputError(
                f"excess_kurtosis: no distribution has {self.excess_kurtosis:g} with a skewness of "
                f"{self.skewness:g}; it must be above skewness² - 2 = {least:g}"
            )


def sample_moments(samples: npt.ArrayLike) -> Moments:
    """The moments of two or more samples. `std` divides by n - 1.

    Skewness and kurtosis are the plain ratios m3/m2^1.5 and m4/m2² - 3 of the central moments. Those
    corrected for bias can be a pair that no distribution has.

    >>> sample_moments([1, 2, 3]).std
    1.0
    """
    values = checked_samples(samples)
    if values.size < 2:
        raise InputError(f"moments need at least two samples, and there are {values.size}")
    return Moments(*map(float, moments_of_rows(values[None])[:, 0]))


def checked_samples(samples: npt.ArrayLike) -> Array:
    try:
        values = np.asarray(samples, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("samples: expected a list of numbers") from None
    if values.ndim != 1:
        raise InputError(f"samples: expected one list of numbers, not an array of shape {values.shape}")
    if values.size > MAX_SAMPLES:
        raise InputError(f"samples: {values.size:,} are more than the limit of {MAX_SAMPLES:,}")
    if (bad := np.flatnonzero(~np.isfinite(values))).size:
        raise InputError(f"samples: number {bad[0] + 1} is {values[bad[0]]}; each must be a finite number")
    return values


def moments_of_rows(rows: Array) -> Array:
    """The four moments of each row, as four arrays. Scatter at the level of round-off counts as none."""
    scale = 2.0 ** (np.frexp(np.abs(rows).max())[1] - 1)  # so that fourth powers stay in range
    rows = rows / scale
    mean = rows.mean(axis=1)
    deviation = rows - mean[:, None]
    square = deviation * deviation
    variance = square.mean(axis=1)
    variance[variance <= (1e-12 * mean) ** 2] = np.nan
    skewness = (square * deviation).mean(axis=1) / variance**1.5
    kurtosis = (square * square).mean(axis=1) / variance**2
    std = np.sqrt(np.nan_to_num(variance) * rows.shape[1] / (rows.shape[1] - 1))
    return np.array([mean * scale, std * scale, skewness, kurtosis - 3])
