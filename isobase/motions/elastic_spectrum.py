"""The elastic response spectrum, exact for an acceleration that is linear between samples.

With λ = -ζω + iω_d, the complex z of ż = λz + a gives the oscillator's displacement u = -Im z / ω_d.
This is the solution of Nigam and Jennings as a first-order recurrence, which loses no digits at long periods.
"""

import cmath
import math

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.record_limits import MAX_PERIODS, check_limit

# Sampling 64 points a cycle misses a peak by at most 1 - cos(π/64) = 0.12 %.
_POINTS_PER_CYCLE = 64
_RIGID_PERIOD_IN_STEPS = 1e-6
_LONGEST_PERIOD = 1e3


def pseudo_accelerations(acceleration: Array, dt: float, periods: npt.ArrayLike, damping: float) -> Array:
    """ω²·max|u| at each period, in the unit of `acceleration`."""
    try:
        wanted = np.asarray(periods, dtype=float)
    except (TypeError, ValueError):
        raise InputError("periods must be numbers, in seconds") from None
    check_limit(wanted.size, MAX_PERIODS, "periods", "ask for fewer")
    if not np.all((wanted >= 0) & (wanted <= _LONGEST_PERIOD)):
        raise InputError(f"periods must be between 0 and {_LONGEST_PERIOD:g} s")
    if not 0 <= damping < 1:
        raise InputError(f"damping is a ratio from 0 to below 1, such as 0.05 for 5 %, not {damping:g}")
    ground = np.pad(acceleration, 1)
    peaks = [_pseudo_acceleration(ground, dt, float(period), damping) for period in wanted.flat]
    return np.reshape(np.array(peaks, dtype=float), wanted.shape)


def _pseudo_acceleration(ground: Array, dt: float, period: float, damping: float) -> float:
    if period < _RIGID_PERIOD_IN_STEPS * dt:
        return float(np.abs(ground).max())
    omega = 2 * math.pi / period
    pole = omega * complex(-damping, math.sqrt(1 - damping**2))
    decay, present, following = _advance(pole, dt, 1.0)
    state = scipy.signal.lfilter(np.array([following, present]), np.array([1, -decay]), ground)
    peak = max(np.abs(state.imag).max(), _free_peak(pole, complex(state[-1])))
    points = math.ceil(_POINTS_PER_CYCLE * min(dt / period, 1))
    for point in range(1, points):
        decay, present, following = _advance(pole, dt, point / points)
        between = (decay * state[:-1]).imag + present.imag * ground[:-1] + following.imag * ground[1:]
        peak = max(peak, np.abs(between).max())
    return float(omega**2 * peak / pole.imag)


def _advance(pole: complex, dt: float, fraction: float) -> tuple[complex, complex, complex]:
    """The weights of z, of this sample and of the next one in z at a fraction of a step later."""
    x = pole * dt * fraction
    # (eˣ - 1 - x) / x², by its series where the difference would cancel.
    ramp = 1 / 2 + x / 6 + x**2 / 24 + x**3 / 120 if abs(x) < 1e-2 else (cmath.exp(x) - 1 - x) / x**2
    following = dt * fraction**2 * ramp
    return cmath.exp(x), dt * fraction * (1 + x * ramp) - following, following


def _free_peak(pole: complex, state: complex) -> float:
    """|Im z| at the first turning point of the free vibration, which is the largest of them."""
    time = (-cmath.phase(pole * state) % math.pi) / pole.imag
    return abs((state * cmath.exp(pole * time)).imag)
