"""The elastic response spectrum, exact for an acceleration that is linear between samples.

With λ = -ζω + iω_d, the complex z of ż = λz + a gives the oscillator's displacement u = -Im z / ω_d.
This is the solution of Nigam and Jennings as a first-order recurrence, which loses no digits at long periods.
"""

import cmath
import math

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.record_limits import MAX_PERIODS, check_limit

# Sampling 64 points a cycle misses a peak by at most 1 - cos(π/64) = 0.12 %.
_POINTS_PER_CYCLE = 64
_RIGID_PERIOD_IN_STEPS = 1e-6
_LONGEST_PERIOD = 1e3


def checked_periods(periods: npt.ArrayLike, damping: float) -> Array:
    try:
        wanted = np.asarray(periods, dtype=float)
    except (TypeError, ValueError):
        raise InputError("periods must be numbers, in seconds") from None
    check_limit(wanted.size, MAX_PERIODS, "periods", "ask for fewer")
    if not np.all((wanted >= 0) & (wanted <= _LONGEST_PERIOD)):
        raise InputError(f"periods must be between 0 and {_LONGEST_PERIOD:g} s")
    if not 0 <= damping < 1:
        raise InputError(f"damping is a ratio from 0 to below 1, such as 0.05 for 5 %, not {damping:g}")
    return wanted


def pseudo_accelerations(acceleration: Array, dt: float, periods: npt.ArrayLike, damping: float) -> Array:
    """ω²·max|u| at each period, in the unit of `acceleration`."""
    wanted, ground = checked_periods(periods, damping), np.pad(acceleration, 1)
    peaks = [_pseudo_acceleration(ground, dt, float(period), damping) for period in wanted.flat]
    return np.reshape(np.array(peaks, dtype=float), wanted.shape)


def _pseudo_acceleration(ground: Array, dt: float, period: float, damping: float) -> float:
    from isobase.motions.oscillator_kernel import follow  # slow to load

    if period < _RIGID_PERIOD_IN_STEPS * dt:
        return float(np.abs(ground).max())
    pole, weights = _oscillator(dt, period, damping)
    peak, state = follow(ground, weights, np.zeros(0))
    return abs(pole) ** 2 * max(peak, _free_peak(pole, state)) / pole.imag


def pseudo_acceleration_history(ground: Array, dt: float, period: float, damping: float) -> Array:
    """-ω²·u at 64 points a cycle or more, and then over half a cycle of free vibration.

    `ground` starts and ends with a zero.
    """
    from isobase.motions.oscillator_kernel import follow

    if period < _RIGID_PERIOD_IN_STEPS * dt:
        return ground
    pole, weights = _oscillator(dt, period, damping)
    history = np.empty((len(ground) - 1) * len(weights))
    state = follow(ground, weights, history)[1]
    free = state * np.exp(pole * np.linspace(0, math.pi / pole.imag, _POINTS_PER_CYCLE + 1))
    return np.concatenate([history, free.imag]) * (abs(pole) ** 2 / pole.imag)


def _oscillator(dt: float, period: float, damping: float) -> tuple[complex, npt.NDArray[np.complex128]]:
    """λ, and the weights at each point of a step."""
    pole = 2 * math.pi / period * complex(-damping, math.sqrt(1 - damping**2))
    points = math.ceil(_POINTS_PER_CYCLE * min(dt / period, 1))
    return pole, np.array([_advance(pole, dt, point / points) for point in range(1, points + 1)])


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
