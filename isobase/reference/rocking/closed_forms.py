"""The fitted boundaries and overturning impulse of Ren et al., and Housner's condition.

μ = ag/(γ·g) is the amplitude coefficient of a rectangular pulse, and `frequency_ratio` is ωp/p = 1/(p·tg).
"""

import math

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.errors import InputError
from isobase.units import g

# The ranges of table 2 of Ren et al., over which they fitted their lines.
FITTED_RANGES = {
    "vertical_yield_ratio": (0.0, 0.15),
    "horizontal_yield_ratio": (0.0, 0.5),
    "vertical_period": (0.04, 1.0),
    "horizontal_period": (1.5, 6.0),
    "aspect_ratio": (2.0, 6.0),
    "amplitude_coefficient": (1.0, 10.0),
    "frequency_ratio": (0.0, 60.0),
}


def fitted_uplift_boundary(
    frequency_ratio: npt.ArrayLike,
    *,
    aspect_ratio: float,
    horizontal_yield_ratio: float,
    vertical_period: float,
) -> Array:
    """μ at uplift by equations 11 and 12 of Ren et al.: a plateau, then a slope, as their text has it.

    μ = ag/(γ·g) is the amplitude coefficient of a rectangular pulse, and `frequency_ratio` is ωp/p. The fit
    covers aspect ratios of 2 to 6, horizontal yield ratios up to 0.5 and vertical periods of 0.04 to 1 s.
    """
    r, alpha_h, t_v = aspect_ratio, horizontal_yield_ratio, vertical_period
    slope = 0.214 - 0.021 * r + 0.058 * alpha_h - 0.061 * t_v
    intercept = 1.001 - 0.284 * r + 2.418 * alpha_h
    plateau = 4.433 - 0.620 * r + 4.484 * alpha_h - 1.004 * t_v
    return np.maximum(slope * _positive(frequency_ratio) + intercept, plateau)


def fitted_rocking_boundary(
    frequency_ratio: npt.ArrayLike,
    *,
    aspect_ratio: float,
    horizontal_yield_ratio: float,
    vertical_period: float,
) -> Array:
    """μ at rocking by equations 13 and 14 of Ren et al. The arguments are as in `fitted_uplift_boundary`."""
    r, alpha_h, t_v = aspect_ratio, horizontal_yield_ratio, vertical_period
    slope = 0.260 - 0.101 * t_v
    intercept = 2.235 - 4.763 * t_v + 4.604 * alpha_h
    plateau = 11.597 - 1.067 * r + 5.699 * alpha_h - 6.252 * t_v
    return np.maximum(slope * _positive(frequency_ratio) + intercept, plateau)


def overturning_impulse(*, height: float, width: float, mass: float) -> float:
    """m·v0 in N·s, by equation 19 of Ren et al., for a short pulse on a uniform block that cannot slide.

    v0² = 3g·R³(1 - h/R)/(2h²), with h half the height and R half the diagonal. They take the initial angular
    velocity from v0 and not from angular momentum, so this is 0.75 of the true impulse. Sizes are SI.
    """
    if not all(0 < size < math.inf for size in (height, width, mass)):
        raise InputError("height, width and mass must be positive numbers")
    h, radius = height / 2, math.hypot(height, width) / 2
    return mass * math.sqrt(3 * g * radius**3 * (1 - h / radius) / (2 * h**2))


def housner_boundary(frequency_ratio: npt.ArrayLike) -> Array:
    """The least μ that overturns a slender free-standing block: cosh(p·tg) = 1 + 1/(2μ(μ - 1)).

    >>> round(float(housner_boundary(1.0)), 3)
    1.582
    """
    return -1 / np.expm1(-1 / _positive(frequency_ratio))


def _positive(frequency_ratio: npt.ArrayLike) -> Array:
    ratios = np.asarray(frequency_ratio, dtype=float)
    if not np.all(np.isfinite(ratios) & (ratios > 0)):
        raise InputError("frequency_ratio: ωp/p must be a positive number")
    return ratios
