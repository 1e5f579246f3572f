"""The probability that a Gaussian response stays within ±level.

After Corotis, Vanmarcke and Cornell, "First passage of nonstationary random processes":
Ps = exp(-∫F dt), with F = (ω2/π)·exp(-r²/2)·(1 - exp(-sqrt(π/2)·q·r)) / (1 - exp(-r²/2)) and r = level/σ.
The Poisson estimate keeps the first two factors, as if crossings never came in clumps.
"""

import math
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array, warn
from isobase.errors import InputError

_LOWEST, _HIGHEST = 1e-12, 40.0  # levels over the largest σ; the second is never crossed in double precision


def first_passage_reliability(
    level: float,
    moments: npt.ArrayLike,
    duration: float | None = None,
    *,
    times: npt.ArrayLike | None = None,
    poisson: bool = False,
) -> float:
    """The probability that a Gaussian response stays within ±`level`, by Corotis, Vanmarcke and Cornell.

    `moments` are the spectral moments (α0, α1, α2), αi = 2·∫0..∞ ω^i·S dω for a two-sided S: three numbers
    for a stationary response that lasts `duration` seconds, or three series over `times`. With `poisson`,
    crossings are taken as independent, as if they never came in clumps.

    >>> round(first_passage_reliability(4.0, (1.0, 7.0, 53.0), duration=20), 4)
    0.9884
    """
    if not 0 < level < math.inf:
        raise InputError(f"level: give a positive number, not {level:g}")
    crossings = _checked(moments, duration, times, poisson)
    crossings.warn_if_unsafe(level, poisson)
    return math.exp(-crossings.expected(np.array([level]), poisson)[0])


def first_passage_level(
    reliability: float,
    moments: npt.ArrayLike,
    duration: float | None = None,
    *,
    times: npt.ArrayLike | None = None,
    poisson: bool = False,
) -> float:
    """The level within which a Gaussian response stays with the probability `reliability`.

    This is the inverse of `first_passage_reliability`, and takes the same arguments.
    """
    if not 0 < reliability < 1:
        raise InputError(
            f"reliability: give a probability between 0 and 1, such as 0.99, not {reliability:g}"
        )
    crossings = _checked(moments, duration, times, poisson)
    level = float(crossings.level(reliability, poisson)[0])
    if math.isnan(level):
        raise InputError(
            f"reliability: the response has too few cycles for the formula to fall to {reliability:g} at any "
            "level. Ask for a higher reliability or a longer duration"
        )
    crossings.warn_if_unsafe(level, poisson)
    return level


@dataclass(frozen=True, eq=False)
class Crossings:
    """σ, ω2 and the bandwidth q of several responses as [time, response], and each time's seconds.

    A moment that is NaN makes all that depends on it NaN.
    """

    sigma: Array
    omega2: Array
    bandwidth: Array
    weights: Array

    @classmethod
    def of(cls, moments: Array, times: Array | None, duration: float) -> "Crossings":
        """From moments as [order, time, response]. Without `times` there is one time, which lasts."""
        a0, a1, a2 = moments
        moving = a0 * a2 != 0
        omega2 = np.sqrt(np.divide(a2, a0, out=np.zeros_like(a0), where=moving))
        regularity = np.divide(a1**2, a0 * a2, out=np.ones_like(a0), where=moving)
        steps = np.array([duration]) if times is None else np.convolve(np.diff(times), [0.5, 0.5])
        return cls(np.sqrt(a0), omega2, np.sqrt(np.maximum(1 - regularity, 0.0)), steps)

    def only(self, response: int) -> "Crossings":
        one = [response]
        return Crossings(self.sigma[:, one], self.omega2[:, one], self.bandwidth[:, one], self.weights)

    def warn_if_unsafe(self, level: float, poisson: bool = False) -> None:
        """For one response. It cannot be less likely to exceed a level at some time than at a given time."""
        largest = float(self.sigma.max())
        ever = -math.expm1(-self.expected(np.array([level]), poisson)[0])
        if 0 < level < _HIGHEST / 2 * largest and ever < math.erfc(level / largest / math.sqrt(2)):
            warn(
                "The first-passage formula is unsafe here: the response has so few cycles, or so narrow a "
                "band, that it is beyond the level more often at a single instant than the formula says it "
                "ever is. Simulate it instead."
            )

    def expected(self, levels: Array, poisson: bool = False) -> Array:
        """∫F dt for each response."""
        r = np.divide(levels, self.sigma, out=np.full_like(self.sigma, _HIGHEST), where=self.sigma != 0)
        r = np.clip(r, _LOWEST, _HIGHEST)
        rate = self.omega2 / np.pi * np.exp(-(r**2) / 2)
        if not poisson:
            rate *= np.expm1(-math.sqrt(np.pi / 2) * self.bandwidth * r) / np.expm1(-(r**2) / 2)
        expected: Array = self.weights @ rate
        return expected

    def level(self, reliability: float, poisson: bool = False) -> Array:
        """For each response, by bisection. Zero for one that never moves, and NaN where there is none."""
        allowed, largest = -math.log(reliability), self.sigma.max(axis=0)
        low = _LOWEST * largest
        exists = (self.expected(low, poisson) > allowed) | (largest == 0)
        for halving in range(1, 48):
            middle = low + _HIGHEST * largest / 2**halving
            low = np.where(self.expected(middle, poisson) > allowed, middle, low)
        return np.where(exists, low, np.nan)


def _checked(
    moments: npt.ArrayLike, duration: float | None, times: npt.ArrayLike | None, poisson: bool
) -> Crossings:
    if (duration is None) == (times is None):
        raise InputError("give a duration for a stationary response, or times for one that varies, not both")
    if duration is not None and not 0 < duration < math.inf:
        raise InputError(f"duration: give a positive number of seconds, not {duration:g}")
    try:
        alpha, t = np.asarray(moments, dtype=float), np.asarray(times, dtype=float)
    except (TypeError, ValueError):
        raise InputError("moments and times must be numbers, in series of one length") from None
    if times is not None and not (
        t.ndim == 1 and t.size > 1 and (np.diff(t) > 0).all() and np.isfinite(t).all()
    ):
        raise InputError("times: give at least two, in rising order")
    if alpha.shape != (3, *t.shape):
        wanted = "three numbers" if times is None else f"three series of {t.size} values, one for each time"
        raise InputError(f"moments: give (α0, α1, α2) as {wanted}")
    if not (np.isfinite(alpha).all() and (alpha >= 0).all() and (alpha[0] * alpha[2]).any()):
        raise InputError("moments: they must be finite and not negative, with α0 and α2 above zero")
    if (alpha[1] ** 2 > alpha[0] * alpha[2] * (1 + 1e-9)).any():
        raise InputError("moments: α1² exceeds α0·α2, which no spectrum allows. Give them as (α0, α1, α2)")
    crossings = Crossings.of(alpha.reshape(3, -1, 1), None if times is None else t, duration or 0.0)
    if not poisson and not crossings.bandwidth.any():
        raise InputError("moments: α1² = α0·α2 is a pure sine, to which the formula does not apply")
    return crossings
