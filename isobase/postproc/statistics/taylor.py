"""The moments of a function of random variables, from its second-order Taylor expansion."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from isobase._core import Array, warn
from isobase.errors import InputError
from isobase.postproc.statistics.moments import Moments

_STEP = 1e-3  # in standard deviations


def taylor_moments(g: Callable[..., float], variables: Sequence[Moments] | Mapping[str, Moments]) -> Moments:
    """The moments of g(X) for independent variables, passed to `g` in order, or by name from a mapping.

    With gi, gij the derivatives at the means, per standard deviation, and si, ki the variables' skewness
    and kurtosis (3 for a normal one), and Σ' leaving out i = j:

        mean = g + ½ Σ gii
        μ2 = Σ gi² + Σ gi·gii·si + ¼ Σ gii²·(ki - 1) + ½ Σ' gij²
        μ3 = Σ gi³·si + 3/2 Σ gi²·gii·(ki - 1) + 3 Σ' gi·gj·gij
        μ4 = Σ gi⁴·ki + 3 Σ' gi²·gj²

    Terms above the fourth order in the deviations are left out, so μ3 and μ4 are exact only for a linear g.

    >>> z = taylor_moments(lambda r, s: r - s, [Moments(10, 3), Moments(4, 4)])
    >>> round(z.mean, 6), round(z.std, 6)
    (6.0, 5.0)
    """
    names = list(variables) if isinstance(variables, Mapping) else None
    given = list(variables.values() if isinstance(variables, Mapping) else variables)
    if not given or not all(isinstance(variable, Moments) for variable in given):
        raise InputError("variables: give the Moments of each variable")
    mean, std = np.array([(variable.mean, variable.std) for variable in given], dtype=float).T
    shapes = [(v.skewness, v.excess_kurtosis + 3) if v.std else (0, 3) for v in given]
    s, k = np.array(shapes, dtype=float).T

    def standardised(u: Array) -> float:
        x = (mean + std * u).tolist()
        value = float(g(*x) if names is None else g(**dict(zip(names, x, strict=True))))
        if not math.isfinite(value):
            raise InputError(f"g is {value} at {x}; it must be smooth around the means")
        return value

    centre, gi, gii, gij = _derivatives(standardised, len(given))
    linear = np.sum(gi**2)
    second = linear + np.sum(gi * gii * s + gii**2 * (k - 1) / 4) + np.sum(gij**2) / 2
    third = np.sum(gi**3 * s + 1.5 * gi**2 * gii * (k - 1)) + 3 * gi @ gij @ gi
    fourth = np.sum(gi**4 * (k - 3)) + 3 * linear**2
    if second <= 0:
        return Moments(centre, 0.0, math.nan, math.nan)
    skewness, excess_kurtosis = float(third / second**1.5), float(fourth / second**2 - 3)
    if excess_kurtosis + 1e-6 < skewness**2 - 2:
        raise InputError("g is too curved for a Taylor expansion: sample it, and use sample_moments")
    if abs(1 - linear / second) > 0.05:
        warn(
            f"The curvature of g makes {abs(1 - linear / second):.0%} of its variance, so the Taylor "
            "expansion's skewness and kurtosis are rough. Check them by sampling."
        )
    excess_kurtosis = max(excess_kurtosis, skewness**2 - 2)  # round-off, for a two-valued g
    return Moments(float(centre + gii.sum() / 2), math.sqrt(second), skewness, excess_kurtosis)


def _derivatives(f: Callable[[Array], float], size: int) -> tuple[float, Array, Array, Array]:
    """The value at zero, the gradient, and the Hessian's diagonal and its rest, by central differences."""
    steps, centre = _STEP * np.eye(size), f(np.zeros(size))
    up, down = np.array([(f(step), f(-step)) for step in steps]).T
    mixed = np.zeros((size, size))
    for i, j in itertools.combinations(range(size), 2):
        along, across = steps[i] + steps[j], steps[i] - steps[j]
        mixed[i, j] = mixed[j, i] = (f(along) + f(-along) - f(across) - f(-across)) / (4 * _STEP**2)
    return centre, (up - down) / (2 * _STEP), (up - 2 * centre + down) / _STEP**2, mixed
