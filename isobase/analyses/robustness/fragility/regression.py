"""A logarithm as a linear function of the random variables' logarithms, and the distribution that follows."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from isobase._core import Array
from isobase.batch import ConvexSet, RandomVariable, latin_hypercube
from isobase.batch.sampling import quantiles

_SPARE_SAMPLES = 2  # beyond the unknowns, to show the error
_NORMAL_SCORES = np.linspace(-7, 7, 2801)
_POINTS_IN_A_SET = 4000
_BINS_IN_A_DEVIATION = 100


@dataclass(frozen=True)
class Scatter:
    """A study's random variables. The keys on one axis of a convex set are one variable."""

    variables: Mapping[str, RandomVariable]
    convex_sets: Sequence[ConvexSet]

    @property
    def axes(self) -> list[tuple[str, ...]]:
        return [
            *((key,) for key in self.variables),
            *(axis for each in self.convex_sets for axis in each.axes),
        ]

    @property
    def fewest_samples(self) -> int:
        return len(self.axes) + 1 + _SPARE_SAMPLES

    def logarithms(self, factors: Sequence[Mapping[str, float]]) -> Array:
        """[sample, variable], with NaN for a factor that is not positive."""
        values = np.array([[each[axis[0]] for axis in self.axes] for each in factors])
        return np.log(np.where(values > 0, values, np.nan))

    def independent_parts(self) -> list[tuple[Array, Array]]:
        """Of each variable or set: its logarithms at many points, as [point, variable], and their weights."""
        parts, weights = [], np.exp(-(_NORMAL_SCORES**2) / 2)
        for each in self.variables.values():
            factors = quantiles(each, scipy.special.ndtr(_NORMAL_SCORES))
            parts.append((np.log(factors[factors > 0])[:, None], weights[factors > 0]))
        for convex in self.convex_sets:
            alone = Scatter({}, [convex])
            means = {key: 1.0 for axis in convex.axes for key in axis}
            points = latin_hypercube(means, {}, [convex], samples=_POINTS_IN_A_SET, seed=0)
            parts.append((alone.logarithms(points), np.ones(_POINTS_IN_A_SET)))
        return [(points, weights / weights.sum()) for points, weights in parts]


class Regression:
    """By least squares, on `inputs` as [sample, variable]. `error`, and the share of the variance that is
    `explained`, are from leaving each sample out in turn."""

    def __init__(self, inputs: Array, values: Array) -> None:
        design = np.column_stack([np.ones(len(values)), inputs])
        self._solver = np.linalg.pinv(design)
        self._coefficients = self._solver @ values
        self.constant, self.slopes = float(self._coefficients[0]), self._coefficients[1:]
        residuals, self.dof = values - design @ self._coefficients, len(values) - design.shape[1]
        self.residual = math.sqrt(residuals @ residuals / self.dof)
        leverage = np.einsum("ij,ji->i", design, self._solver)
        self.error = float(np.sqrt(np.mean((residuals / np.maximum(1 - leverage, 1e-6)) ** 2)))
        self.explained = max(1 - self.error**2 / float(values.var(ddof=1)), 0.0)
        self._variances = np.append(self.slopes**2 * inputs.var(axis=0, ddof=1), self.residual**2)

    @classmethod
    def of(cls, scatter: Scatter, factors: Sequence[Mapping[str, float]], values: Array) -> Regression | None:
        """On the samples with a finite value. None if they are too few."""
        inputs = scatter.logarithms(factors)
        known = np.isfinite(values) & np.isfinite(inputs).all(axis=1)
        is_enough = scatter.axes and known.sum() >= scatter.fewest_samples and np.ptp(values[known]) > 0
        return cls(inputs[known], values[known]) if is_enough else None

    @property
    def shares(self) -> Array:
        """Of the variance: each variable's, and last what they leave unexplained."""
        return np.asarray(self._variances / self._variances.sum())

    @property
    def deviation(self) -> float:
        return math.sqrt(self._variances.sum())

    def at(self, point: Array) -> float:
        return self.constant + float(self.slopes @ point)

    def standard_error(self, point: Array) -> float:
        return self.residual * float(np.linalg.norm(np.append(1.0, point) @ self._solver))


class RegressionDistribution:
    """That of a regression, with a normal residual or without. Convolution is exact in the far tails."""

    def __init__(self, regression: Regression, scatter: Scatter, *, residual: bool = True) -> None:
        self._step, self._constant = regression.deviation / _BINS_IN_A_DEVIATION, regression.constant
        self._parts = scatter.independent_parts()
        slopes = np.split(regression.slopes, np.cumsum([points.shape[1] for points, _ in self._parts])[:-1])
        self._values = [points @ each for (points, _), each in zip(self._parts, slopes, strict=True)]
        normal = np.exp(-(_NORMAL_SCORES**2) / 2)
        self._binned = [
            *(
                self._in_bins(values, weights)
                for values, (_, weights) in zip(self._values, self._parts, strict=True)
            ),
            self._in_bins(residual * regression.residual * _NORMAL_SCORES, normal / normal.sum()),
        ]
        self._edges, self._cumulative = self._sum(self._binned)

    def below(self, value: Array | float) -> Array:
        return np.asarray(np.interp(value, self._edges, self._cumulative, left=0.0, right=1.0))

    def quantile(self, probability: float) -> float:
        return float(np.interp(probability, self._cumulative, self._edges))

    def design_point(self, value: float) -> Array:
        """The mean logarithm of each variable, among the structures below this value."""
        means = []
        for index, ((points, weights), own) in enumerate(zip(self._parts, self._values, strict=True)):
            others = self._sum([each for place, each in enumerate(self._binned) if place != index])
            chances = weights * np.interp(value - own, *others, left=0.0, right=1.0)
            means.append(chances @ points / chances.sum())
        return np.concatenate(means)

    def _in_bins(self, values: Array, weights: Array) -> tuple[int, Array]:
        """The number of the first bin, and each one's probability."""
        bins = np.rint(values / self._step).astype(int)
        return int(bins.min()), np.asarray(np.bincount(bins - bins.min(), weights), dtype=float)

    def _sum(self, parts: Sequence[tuple[int, Array]]) -> tuple[Array, Array]:
        chances = functools.reduce(np.convolve, (each for _, each in parts))
        upper_edges = sum(first for first, _ in parts) + np.arange(len(chances)) + 0.5
        return self._constant + self._step * upper_edges, np.minimum(np.cumsum(chances), 1.0)
