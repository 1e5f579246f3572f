"""An evenly sampled history at another step."""

import math

import numpy as np
import scipy

from isobase._core import Array

# The filter passes up to 0.8 of the new Nyquist frequency and stops by 1.0, with ripples of 0.1 %.
_CUTOFF, _TRANSITION, _ATTENUATION_DB = 0.9, 0.2, 60.0


def resample(values: Array, dt: float, new_dt: float) -> Array:
    """Straight lines between samples, as the analyses assume, after a low-pass filter if the step grows."""
    ratio = new_dt / dt
    if ratio > 1 + 1e-9:
        length, beta = scipy.signal.kaiserord(_ATTENUATION_DB, _TRANSITION / ratio)
        taps = scipy.signal.firwin(length | 1, _CUTOFF / ratio, window=("kaiser", beta))
        values = scipy.signal.fftconvolve(values, taps, mode="same")
    count = math.floor((len(values) - 1) / ratio + 1e-6) + 1
    return np.asarray(np.interp(ratio * np.arange(count), np.arange(len(values)), values))
