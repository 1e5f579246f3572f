"""Confidence intervals for what simulated responses show."""

import math

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array

Interval = tuple[float, float]


def sigma_with_interval(squares: Array, confidence: float) -> tuple[float, Interval]:
    """σ of a response with zero mean, from each sample's square or mean square.

    Their mean is taken as a scaled χ² with the degrees of freedom that their scatter shows (Satterthwaite).
    That is exact for single Gaussian values, and allows for averages over time and for nonlinear response.
    """
    mean, scatter = float(squares.mean()), float(squares.var(ddof=1))
    if scatter == 0:
        return math.sqrt(mean), (math.sqrt(mean),) * 2
    dof = 2 * len(squares) * mean**2 / scatter
    # The scatter is itself an estimate, which Student's t allows for.
    tail = scipy.special.ndtr(scipy.special.stdtrit(len(squares) - 1, (1 - confidence) / 2))
    with np.errstate(divide="ignore"):
        low, high = np.sqrt(mean * dof / scipy.special.chdtri(dof, [tail, 1 - tail]))
    return math.sqrt(mean), (float(low), float(high))


def probability_interval(counts: npt.ArrayLike, samples: int, confidence: float) -> tuple[Array, Array]:
    """Clopper and Pearson's exact bounds, for each count of samples in which something happened."""
    tail = (1 - confidence) / 2
    return binomial_bounds(counts, samples, tail, 1 - tail)


def binomial_bounds(
    counts: npt.ArrayLike, samples: int, lower: Array | float, upper: Array | float
) -> tuple[Array, Array]:
    """Those quantiles of the beta distributions behind each end of the exact interval.

    `scipy.stats.binomtest` takes one count and one level at a time, and is slow to import.
    """
    count = np.asarray(counts, dtype=float)
    low = np.where(count > 0, scipy.special.betaincinv(count, samples - count + 1, lower), 0.0)
    high = np.where(count < samples, scipy.special.betaincinv(count + 1, samples - count, upper), 1.0)
    return low, high


def quantile_with_interval(
    values: Array, probability: float, confidence: float
) -> tuple[float | None, tuple[float | None, float | None]]:
    """From the order statistics. A figure that lies beyond the samples is None."""
    bounds = np.array(scipy.stats.quantile_test(values, p=probability).confidence_interval(confidence))
    low, high = (None if math.isnan(bound) else float(bound) for bound in bounds)
    within = (len(values) + 1) * min(probability, 1 - probability) >= 1
    return float(np.quantile(values, probability, method="weibull")) if within else None, (low, high)
