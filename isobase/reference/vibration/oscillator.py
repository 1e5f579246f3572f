"""A linear oscillator under white noise."""

import math

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.errors import InputError


def white_noise_variance(
    frequency: float, damping: float, intensity: float, times: npt.ArrayLike | None = None
) -> Array:
    """The variance of the displacement in m²: steady, or at `times` after a start from rest.

    `frequency` is in rad/s, and `intensity` is the two-sided density of the ground acceleration in m²/s³.
    After Caughey and Stumpf, "Transient response of a dynamic system under random excitation".
    """
    if not (frequency > 0 and intensity > 0 and 0 < damping < 1):
        raise InputError("give a positive frequency and intensity, and a damping ratio between 0 and 1")
    steady = np.asarray(math.pi * intensity / (2 * damping * frequency**3))
    if times is None:
        return steady
    t = np.asarray(times, dtype=float)
    if not (t >= 0).all():
        raise InputError("times: the oscillator starts at time zero, so give none before that")
    root = math.sqrt(1 - damping**2)
    phase, slope = root * frequency * t, damping / root
    ripple = 1 + slope * np.sin(2 * phase) + 2 * (slope * np.sin(phase)) ** 2
    return np.asarray(steady * (1 - np.exp(-2 * damping * frequency * t) * ripple))
