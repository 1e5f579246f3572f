"""The exact integral of a lognormal fragility over a hazard curve that is straight in log-log pieces."""

import math

import numpy as np
import scipy
from numpy.typing import ArrayLike

from isobase._core import Array
from isobase.errors import InputError

_FAR = 1e50  # stands for infinity, and its products stay finite


def collapse_rate(log_pga: Array, log_rate: Array, median: ArrayLike, dispersion: ArrayLike) -> Array:
    """By parts it is F·λ at the first point plus ∫ λ dF, in which every term is positive."""
    medians, dispersions = np.broadcast_arrays(np.asarray(median, float), np.asarray(dispersion, float))
    if (medians < 0).any() or (dispersions < 0).any():
        raise InputError("a fragility's median and dispersion cannot be negative")
    # Each np.where also computes the side that it does not take.
    with np.errstate(all="ignore"):
        log_median = np.log(medians)
        beta = np.clip(dispersions, 1 / _FAR, _FAR)[..., None]
        z = np.clip((log_pga - log_median[..., None]) / beta, -(_FAR**2), _FAR**2)
        first = np.exp(log_rate[0] + scipy.special.log_ndtr(z[..., 0]))
        smooth = first + _segments(z, -np.diff(log_rate) / np.diff(log_pga) * beta, log_rate).sum(axis=-1)
        step = np.exp(np.interp(log_median, log_pga, log_rate, right=-math.inf))
    rate: Array = np.where(dispersions == 0, step, smooth)
    return rate


def _segments(z: Array, shift: Array, log_rate: Array) -> Array:
    """∫ λ dF = λ₁·exp(s·z₁ + s²/2)·[Φ(z₂ + s) − Φ(z₁ + s)], where s is the slope times the dispersion."""
    start, end = z[..., :-1], z[..., 1:]
    share = scipy.special.ndtr(end + shift) - scipy.special.ndtr(start + shift)
    direct = np.exp(log_rate[:-1] + shift * (start + shift / 2)) * share

    def tail(at: Array, log_rates: Array) -> Array:
        scaled: Array = scipy.special.erfcx((at + shift) / math.sqrt(2))
        return np.exp(log_rates - at**2 / 2) * scaled / 2

    # In the upper tail the exponential overflows and the two Φ cancel, which erfcx avoids.
    return np.where(start + shift < 0, direct, tail(start, log_rate[:-1]) - tail(end, log_rate[1:]))
