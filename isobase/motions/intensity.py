"""Intensity measures of an evenly sampled acceleration."""

import math

import numpy as np

from isobase._core.arrays import Array
from isobase.units import g


def running_integral(values: Array, dt: float) -> Array:
    """By the trapezoidal rule, from zero. scipy's own would add half a second to every start."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * (dt / 2)])


def arias_history(acceleration: Array, dt: float) -> Array:
    return math.pi / (2 * g) * running_integral(acceleration**2, dt)


def significant_duration(acceleration: Array, dt: float) -> float:
    """Trifunac and Brady's D5-95. It is zero for ground at rest."""
    history = arias_history(acceleration, dt)
    start, end = np.interp(history[-1] * np.array([0.05, 0.95]), history, np.arange(len(history)))
    return float((end - start) * dt)
