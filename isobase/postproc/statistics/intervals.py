"""Confidence intervals: by resampling, and the exact one of a share."""

import math
import numbers
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, shown
from isobase.errors import InputError
from isobase.postproc.statistics.density import betas
from isobase.postproc.statistics.moments import moments_of_rows
from isobase.postproc.statistics.sample_intervals import probability_interval

RESAMPLES = 1000
MAX_RESAMPLES = 100_000
_DRAWS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Probability:
    """An estimate of a probability."""

    value: float = shown()
    """The estimate, from 0 to 1."""
    interval: tuple[float, float] | None = shown()
    """Its confidence interval. None if it needs resamples, and there were none."""


def share(count: int, total: int, confidence: float = 0.95) -> Probability:
    """count/total, with the exact interval of Clopper and Pearson."""
    if not 0 <= count <= total or total == 0:
        raise InputError(f"{count} of {total} samples is no share")
    low, high = probability_interval(count, total, confidence)
    return Probability(count / total, (float(low), float(high)))


@dataclass(frozen=True)
class Bootstrap:
    """Percentile intervals. One seed draws the same rows from samples of one length, which pairs them."""

    seed: int
    resamples: int
    confidence: float

    def __post_init__(self) -> None:
        if not isinstance(self.seed, numbers.Integral) or self.seed < 0:
            raise InputError(f"seed: must be a whole number from 0, not {self.seed}")
        if not isinstance(self.resamples, numbers.Integral) or not 0 <= self.resamples <= MAX_RESAMPLES:
            raise InputError(f"resamples: must be a whole number from 0 to {MAX_RESAMPLES:,}")
        if not 0 < self.confidence < 1:
            raise InputError(f"confidence: must be between 0 and 1, such as 0.95, not {self.confidence}")

    def betas(self, samples: Array) -> Array:
        """β of each resample, or NaN where it has none."""
        generator, size = np.random.default_rng(self.seed), samples.size
        at_once = max(1, _DRAWS_AT_ONCE // size)
        counts = [min(at_once, self.resamples - done) for done in range(0, self.resamples, at_once)]
        moments = [moments_of_rows(samples[generator.integers(size, size=(n, size))]) for n in counts]
        return betas(np.hstack(moments)) if moments else np.empty(0)

    def interval(self, values: Array) -> tuple[float, float] | None:
        """A resample with no value (NaN) counts against both ends, which may make them infinite."""
        if not values.size:
            return None
        outside = math.floor((1 - self.confidence) / 2 * values.size + 1e-9)
        low = np.sort(np.where(np.isnan(values), -np.inf, values))[outside]
        high = np.sort(np.where(np.isnan(values), np.inf, values))[-1 - outside]
        return float(low), float(high)
