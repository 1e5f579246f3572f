"""Pearson's type IV density (type VII if symmetric) with mean 0 and variance 1, for many cases at once.

With x = (y - centre)/scale = -cot φ, the density of φ on (0, π) is proportional to sinʳφ·exp(-ν·φ). The
parameters are those of Heinrich, "A Guide to the Pearson Type IV Distribution". Its tails are unbounded.
"""

import functools

import numpy as np

from isobase._core import Array
from isobase.postproc.statistics.log_quadrature import log_integral


def fit(skewness: Array, excess_kurtosis: Array) -> Array:
    """Rows of (r, ν, centre, scale), which are NaN where the shape is not of this type."""
    s, k = skewness, excess_kurtosis
    with np.errstate(all="ignore"):
        r = 6 * (k + 2 - s**2) / (2 * k - 3 * s**2)
        root = np.sqrt(16 * (r - 1) - s**2 * (r - 2) ** 2)
        parameters = np.column_stack([r, -r * (r - 2) * s / root, -(r - 2) * s / 4, root / 4])
    parameters[~((r > 0) & np.isfinite(parameters).all(axis=1))] = np.nan
    return parameters


def log_tail(parameters: Array, y: Array) -> Array:
    """log P(Y <= y), for one y in each case."""
    potential, breaks = functools.partial(_potential, parameters), _breaks(parameters)
    below = np.minimum(breaks, _angle(parameters, y[:, None]))
    return log_integral(potential, below) - log_integral(potential, breaks)


def log_density(parameters: Array, y: Array) -> Array:
    """For a row of y in each case."""
    potential, angle = functools.partial(_potential, parameters), _angle(parameters, y)
    log_slope: Array = 2 * np.log(np.sin(angle)) - np.log(parameters[:, 3:])
    return log_slope - potential(angle) - log_integral(potential, _breaks(parameters))[:, None]


def _angle(parameters: Array, y: Array) -> Array:
    return np.arctan2(parameters[:, 3:], parameters[:, 2:3] - y)


def _potential(parameters: Array, angle: Array) -> Array:
    with np.errstate(divide="ignore"):
        log_sine: Array = np.log(np.abs(np.sin(angle)))
    return parameters[:, 1:2] * angle - parameters[:, :1] * log_sine


def _breaks(parameters: Array) -> Array:
    peak = np.arctan2(parameters[:, 0], parameters[:, 1])
    return np.column_stack([0 * peak, peak, 0 * peak + np.pi])
