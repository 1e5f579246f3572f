"""The floor of the probability: that a frame cannot carry D + L with no earthquake at all."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from isobase._core import Array, warn
from isobase.analyses.robustness.fragility.regression import Regression, RegressionDistribution, Scatter
from isobase.postproc.fragility.curve import widest
from isobase.postproc.fragility.resampling import Floor
from isobase.postproc.statistics.intervals import Bootstrap
from isobase.postproc.statistics.sample_intervals import probability_interval

LEAST_FLOOR = 1e-6  # no fit is trusted beyond this
_FEWEST_FOR_LOGNORMAL = 3
_SEARCH_RESOLUTION = 0.01
_CONTRADICTION = 0.999  # the confidence at which the count of failures overrules a fit

FloorMethod = Literal["regression", "lognormal", "count", "exact"]


@dataclass(frozen=True)
class FloorEstimate:
    """It has one of the `draws` for each resample."""

    floor: float
    interval: tuple[float, float]
    draws: Array
    method: FloorMethod
    regression_error: float | None = None
    design_point_error: float | None = None

    def for_fit(self) -> Floor:
        return Floor(self.floor, self.draws, self.interval[1])


class CapacityAtRest:
    """Of one state of the sampled frames. `capacities` are over D + L, and NaN where unresolved."""

    def __init__(self, scatter: Scatter, factors: Sequence[Mapping[str, float]], capacities: Array) -> None:
        self._scatter, self.capacities = scatter, capacities
        is_usable = not (capacities == 0).any()  # zero has no logarithm, and must not be left out
        self.regression = Regression.of(scatter, factors, np.log(capacities)) if is_usable else None
        if self.regression:
            self._distribution = RegressionDistribution(self.regression, scatter)
            self._point = self._distribution.design_point(max(0.0, self._distribution.quantile(LEAST_FLOOR)))

    def design_point(self) -> dict[str, float] | None:
        """The factors of the mean frame among those that fail, or among the weakest millionth."""
        if not self.regression:
            return None
        return {
            key: math.exp(x) for axis, x in zip(self._scatter.axes, self._point, strict=True) for key in axis
        }

    def floor(
        self, at_design_point: float, state: str, bootstrap: Bootstrap, fails: Array | None = None
    ) -> FloorEstimate:
        """`fails` is 1 or 0 for a frame that is known from elsewhere to fail or not, and NaN for another."""
        outcomes = np.where(np.isnan(self.capacities), np.nan, self.capacities <= 1)
        outcomes = outcomes if fails is None else np.fmax(outcomes, fails)
        failed, count = int(np.nansum(outcomes)), int(np.isfinite(outcomes).sum())
        if count and not self._scatter.axes:
            return FloorEstimate(
                failed, (failed, failed), np.full(bootstrap.resamples, float(failed)), "exact"
            )
        generator = np.random.default_rng([bootstrap.seed, 4])
        found: FloorEstimate | None
        if self.regression and at_design_point != 0:
            found = self._by_regression(self.regression, at_design_point, state, bootstrap, generator)
        else:
            found = None if self.regression else self._lognormal(bootstrap, generator)
        low, high = probability_interval(failed, count, _CONTRADICTION)
        if found and not low <= found.floor <= high:
            warn(
                f"With no earthquake, {failed} of {count} {state} frames fail, where their capacities' "
                f"distribution gives a share of {found.floor:.2g}. The floor is therefore that count."
            )
        elif found:
            return found
        low, high = probability_interval(failed, count, bootstrap.confidence)
        draws = generator.beta(failed + 0.5, count - failed + 0.5, bootstrap.resamples)  # Jeffreys's
        return FloorEstimate(failed / max(count, 1), (float(low), float(high)), draws, "count")

    def _by_regression(
        self,
        regression: Regression,
        at_design_point: float,
        state: str,
        bootstrap: Bootstrap,
        generator: np.random.Generator,
    ) -> FloorEstimate:
        """It moves by as much as the design point's capacity is off beyond twice its own error."""
        error, shift = None, 0.0
        if math.isnan(at_design_point):
            warn(f"The {state} frame's floor is not checked: the frame at its design point is not resolved.")
        else:
            error = math.log(at_design_point) - regression.at(self._point)
            allowed = 2 * max(regression.error, _SEARCH_RESOLUTION)
            shift = math.copysign(max(abs(error) - allowed, 0.0), error)
        levels = (generator.permutation(bootstrap.resamples) + 0.5) / bootstrap.resamples
        uncertainty = math.hypot(regression.standard_error(self._point), shift / 2)
        shifts = shift + uncertainty * np.append(0.0, scipy.special.stdtrit(regression.dof, levels))
        found = _estimate(self._distribution.below(-shifts), "regression", bootstrap)
        return dataclasses.replace(
            found, regression_error=regression.error, design_point_error=error and math.expm1(error)
        )

    def _lognormal(self, bootstrap: Bootstrap, generator: np.random.Generator) -> FloorEstimate | None:
        """For frames too few for the regression. The draws give the exact interval of the noncentral t."""
        known = self.capacities[~np.isnan(self.capacities)]
        if known.size < _FEWEST_FOR_LOGNORMAL or not known.all():
            return None
        deviation, dof = max(np.log(known).std(ddof=1), _SEARCH_RESOLUTION), known.size - 1
        z, ratios = (
            -np.log(known).mean() / deviation,
            np.sqrt(generator.chisquare(dof, bootstrap.resamples) / dof),
        )
        drawn = z * ratios + generator.normal(0, known.size**-0.5, bootstrap.resamples)
        return _estimate(scipy.special.ndtr(np.append(z, drawn)), "lognormal", bootstrap)


def _estimate(floors: Array, method: FloorMethod, bootstrap: Bootstrap) -> FloorEstimate:
    """The first of the floors is the estimate, and the others are its draws."""
    floors = np.where(floors < LEAST_FLOOR, 0.0, floors)
    low, high = widest([floors[1:]], bootstrap.confidence)
    return FloorEstimate(float(floors[0]), (low, max(high, LEAST_FLOOR)), floors[1:], method)
