"""Fits many normal distributions at once, by likelihood, to values that may be known only by bounds."""

import math

import numpy as np
import scipy

from isobase._core import Array

_ITERATIONS = 60
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def fit_normal(sums: Array, ends: Array, weights: Array) -> tuple[Array, Array]:
    """The slope and offset of z = slope·x + offset in each fit, for x of about unit scatter around zero.

    `sums` is [fit, 3]: the count, sum and sum of squares of the values that are known exactly. Each other
    value lies between `ends[0]` and `ends[1]`, which may be infinite, and counts `weights[fit]` times. The
    likelihood is concave in these two parameters. Where it has no maximum, they end far along the way to it.
    """
    count, total, squares = sums.T
    slope, offset = np.ones(len(sums)), np.zeros(len(sums))
    at, signs = np.where(np.isfinite(ends), ends, 0.0)[:, None], np.array([-1.0, 1.0])[:, None, None]
    for _ in range(_ITERATIONS):
        z = slope[:, None] * at + offset[:, None]
        pull = signs * _density_over_mass(np.where(np.isfinite(ends)[:, None], z, ends[:, None]))
        on_offset, on_slope = pull.sum(axis=0), (pull * at).sum(axis=0)

        def summed(values: Array) -> Array:
            return np.asarray((weights * values).sum(axis=1))

        g_offset = summed(on_offset) - slope * total - offset * count
        g_slope = summed(on_slope) + count / slope - slope * squares - offset * total
        h_offset = summed((z * pull).sum(axis=0) + on_offset**2) + count + 1e-12
        h_mixed = summed((z * pull * at).sum(axis=0) + on_offset * on_slope) + total
        h_slope = summed((z * pull * at**2).sum(axis=0) + on_slope**2) + count / slope**2 + squares + 1e-12
        determinant = np.maximum(h_offset * h_slope - h_mixed**2, 1e-14 * h_offset * h_slope)
        d_slope = (h_offset * g_slope - h_mixed * g_offset) / determinant
        d_offset = (h_slope * g_offset - h_mixed * g_slope) / determinant
        size = np.maximum(2 * np.abs(d_slope) / slope, np.abs(d_offset) / (1 + np.abs(offset)))
        slope, offset = slope + d_slope / np.maximum(size, 1), offset + d_offset / np.maximum(size, 1)
        if size.max() < 1e-10:
            break
    return slope, offset


def mean_between(z: Array) -> Array:
    """The mean of a standard normal value between the bounds z[0] and z[1]."""
    ratios = _density_over_mass(z)
    return np.asarray(ratios[0] - ratios[1])


def _density_over_mass(z: Array) -> Array:
    """φ at each of two bounds, over the probability between them. Taken in the nearer tail, in logarithms."""
    low, high = np.where(z[0] > -z[1], -z[::-1], z)
    log_high = scipy.special.log_ndtr(high)
    share = -np.expm1(scipy.special.log_ndtr(low) - log_high)
    return np.asarray(
        np.exp(np.minimum(-(z**2) / 2 - _LOG_ROOT_TWO_PI - log_high, 50)) / np.maximum(share, 1e-300)
    )
