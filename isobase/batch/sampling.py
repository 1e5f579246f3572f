"""Seeded Latin hypercubes over random variables and convex sets."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self

import numpy as np
import numpy.typing as npt
import scipy
from pydantic import Field

from isobase._core import Array, Spec, checks_keys
from isobase._core.quantities import Positive, Ratio
from isobase.batch.limits import check_case_count
from isobase.errors import InputError

_MAX_COV = 3.0
_ALWAYS_POSITIVE = ("lognormal", "gamma")


class RandomVariable(Spec):
    """A distribution whose mean is the value that it varies."""

    distribution: Literal["normal", "lognormal", "gamma", "uniform", "gumbel"]
    """None is truncated, and "gumbel" is that of maxima. With a negative mean, "lognormal" and "gamma" are
    refused."""
    cov: Positive[Ratio]
    """The coefficient of variation: the standard deviation over the size of the mean."""

    @checks_keys
    def _is_a_ratio(self) -> Self:
        if self.cov > _MAX_COV:
            raise InputError(
                f'cov is a ratio of at most {_MAX_COV:g}; for {self.cov:g} percent write "{self.cov:g} %"'
            )
        return self

    def _factors(self, probabilities: Array, mean: float) -> Array:
        """The quantiles, as multiples of the mean. Only its sign matters."""
        cov, p = self.cov, probabilities
        factors: npt.ArrayLike
        match self.distribution:
            case "normal":
                factors = 1 + cov * scipy.special.ndtri(p)
            case "lognormal":
                sigma = math.sqrt(math.log1p(cov**2))
                factors = np.exp(sigma * scipy.special.ndtri(p) - sigma**2 / 2)
            case "gamma":
                factors = cov**2 * scipy.special.gammaincinv(cov**-2, p)
            case "uniform":
                factors = 1 + cov * math.sqrt(3) * (2 * p - 1)
            case "gumbel":
                # The long tail is towards +∞, so for a negative mean it is towards smaller multiples.
                scale = math.copysign(cov, mean) * math.sqrt(6) / math.pi
                factors = 1 - scale * (np.log(-np.log(p)) + np.euler_gamma)
        return np.asarray(factors, dtype=float)


class ConvexSet(Spec):
    """Values that are known only to lie in a ball: each key on axis i is multiplied by 1 + deviation·Mᵢ.

    The point M is spread evenly over ΣMᵢ² ≤ 1.
    """

    deviation: Annotated[Ratio, Field(gt=0, lt=1)]
    """The radius of the ball, as a share of each key's value."""
    axes: Annotated[tuple[Annotated[tuple[str, ...], Field(min_length=1)], ...], Field(min_length=1)]
    """The dotted keys on each axis. Those on one axis move together."""

    def _factors(self, probabilities: Array) -> Array:
        """Multiples of the mean, from one column of probabilities for each axis."""
        dimension = len(self.axes)
        if dimension == 1:
            return 1 + self.deviation * (2 * probabilities - 1)
        # The radius and the angles of a point in a ball are independent, so each takes one column.
        ball = np.empty_like(probabilities)
        radius = probabilities[:, 0] ** (1 / dimension)
        for axis in range(dimension - 2):
            shape = (dimension - axis - 1) / 2
            cosine = 2 * scipy.special.betaincinv(shape, shape, probabilities[:, axis + 1]) - 1
            ball[:, axis] = radius * cosine
            radius = radius * np.sqrt(1 - cosine**2)
        angle = 2 * math.pi * probabilities[:, -1]
        ball[:, -2], ball[:, -1] = radius * np.cos(angle), radius * np.sin(angle)
        return 1 + self.deviation * ball


def quantiles(variable: RandomVariable, probabilities: Array) -> Array:
    """As multiples of a positive mean."""
    return variable._factors(probabilities, 1.0)


def varied_keys(variables: Mapping[str, RandomVariable], convex_sets: Sequence[ConvexSet]) -> list[str]:
    """The keys that a hypercube varies, in the order of its columns."""
    keys = [*variables, *(key for each in convex_sets for axis in each.axes for key in axis)]
    if twice := [key for key, count in Counter(keys).items() if count > 1]:
        raise InputError(f"{', '.join(twice)}: varied twice; keep each key to one variable or one axis")
    return keys


def latin_hypercube(
    means: Mapping[str, float],
    variables: Mapping[str, RandomVariable],
    convex_sets: Sequence[ConvexSet] = (),
    *,
    samples: int,
    seed: int,
) -> list[dict[str, float]]:
    """For each sample, the value of every key that is varied. `means` has the mean of each."""
    keys = varied_keys(variables, convex_sets)
    _check(means, keys, samples, seed)
    for key, variable in variables.items():
        if means[key] < 0 and variable.distribution in _ALWAYS_POSITIVE:
            raise InputError(
                f"{key}: a {variable.distribution} variable is positive, and cannot have the mean "
                f"{means[key]:g}; use a normal, uniform or gumbel distribution"
            )
    if not keys:
        return [{} for _ in range(samples)]
    widths = [1] * len(variables) + [len(each.axes) for each in convex_sets]
    cube = scipy.stats.qmc.LatinHypercube(sum(widths), rng=np.random.default_rng(seed)).random(samples)
    blocks = iter(np.split(cube, np.cumsum(widths)[:-1], axis=1))
    factors = {key: each._factors(next(blocks)[:, 0], means[key]) for key, each in variables.items()}
    for each in convex_sets:
        for axis, column in zip(each.axes, each._factors(next(blocks)).T, strict=True):
            factors |= dict.fromkeys(axis, column)
    return [{key: float(means[key] * factors[key][row]) for key in keys} for row in range(samples)]


def _check(means: Mapping[str, float], keys: Sequence[str], samples: int, seed: int) -> None:
    if not isinstance(samples, int | np.integer) or samples < 1:
        raise InputError(f"samples: give a whole number of at least 1, not {samples!r}")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed: give a whole number of at least 0, not {seed!r}")
    check_case_count(samples, "samples")
    for key in keys:
        mean = means.get(key)
        if isinstance(mean, bool) or not isinstance(mean, int | float | np.number) or not math.isfinite(mean):
            raise InputError(f"{key}: only a number can be random, and this has no number for its mean")
        if mean == 0:
            raise InputError(f"{key}: its mean is zero, so it cannot vary in proportion; give it a value")
