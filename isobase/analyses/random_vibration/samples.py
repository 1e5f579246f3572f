"""The outcomes of many simulated records, and their statistics."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import scipy

from isobase._core import Array
from isobase.analyses.random_vibration.formula import Formula, finite
from isobase.analyses.random_vibration.monte_carlo_result import SimulatedStatistics
from isobase.analyses.random_vibration.trial import Trial
from isobase.errors import AnalysisError
from isobase.postproc.statistics.sample_intervals import (
    probability_interval,
    quantile_with_interval,
    sigma_with_interval,
)

if TYPE_CHECKING:
    from isobase.batch import Outcome

_SMOOTHING = 9  # kept times


@dataclass(frozen=True, eq=False)
class Samples:
    """Of the samples that ran, as [sample, response], or for `squares` [sample, time, response]."""

    numbers: list[int]
    errors: dict[int, str]
    stationary: bool
    times: Array
    peaks: Array
    mean_squares: Array
    squares: Array

    @classmethod
    def of(cls, trial: Trial, outcomes: Sequence[Outcome]) -> Samples:
        done = {number: each.value for number, each in enumerate(outcomes, 1) if each.error is None}
        errors = {
            number: each.error.partition("\n")[0] for number, each in enumerate(outcomes, 1) if each.error
        }
        if len(done) < 2:
            raise AnalysisError(
                f"{len(errors):,} of {len(outcomes):,} samples failed. The first: "
                f"{next(iter(errors.values()))}"
            )
        stacked = (
            np.array([value[key] for value in done.values()]) for key in ("peaks", "mean_squares", "squares")
        )
        return cls(
            list(done), errors, trial.envelope is None, trial.dt * np.array(trial.kept_steps), *stacked
        )

    def statistics(
        self, elastic: Formula, name: str, *, linear: bool, confidence: float
    ) -> SimulatedStatistics:
        """Of a named response. The `elastic` formula says where it is read, and counts if `linear`."""
        column, station, shaking = list(elastic.named).index(name), elastic.named[name], elastic.shaking
        predicted = np.interp(
            self.times, [0.0] if elastic.times is None else elastic.times, elastic.crossings.sigma[:, station]
        )
        # The time of the samples' own largest σ would pick out their noise, and read high.
        smoothed = np.convolve(self.squares[:, :, column].mean(axis=0), np.ones(_SMOOTHING))
        at = int(predicted.argmax() if linear else smoothed[_SMOOTHING // 2 :][: len(self.times)].argmax())
        squares = self.mean_squares[:, column] if self.stationary else self.squares[:, at, column]
        sigma, sigma_interval = sigma_with_interval(squares, confidence)
        level, level_interval = quantile_with_interval(self.peaks[:, column], shaking.reliability, confidence)
        formula_level = finite(elastic.columns["level"][station]) if linear else None
        tested = getattr(shaking.levels, name) or formula_level
        exceedance, exceedance_interval = (
            self._exceedance(column, tested, confidence) if tested else (None, None)
        )
        return SimulatedStatistics(
            height=elastic.view.stations[station].height,
            time=None if self.stationary else float(self.times[at]),
            sigma=sigma,
            sigma_interval=sigma_interval,
            formula_sigma=finite(predicted[at]) if linear else None,
            level=level,
            level_interval=level_interval,
            formula_level=formula_level,
            tested_level=tested,
            exceedance=exceedance,
            exceedance_interval=exceedance_interval,
            formula_exceedance=elastic.exceedance(station, tested) if linear else None,
            poisson_exceedance=elastic.exceedance(station, tested, poisson=True) if linear else None,
        )

    def still_growing(self) -> bool:
        """Whether a stationary run's roof moves more in the last third than in the first, beyond chance."""
        third = len(self.times) // 3 or 1
        early, late = self.squares[:, :third, 0].mean(axis=1), self.squares[:, -third:, 0].mean(axis=1)
        return self.stationary and bool(
            scipy.stats.ttest_rel(late, early, alternative="greater").pvalue < 1e-3
        )

    def _exceedance(self, column: int, level: float, confidence: float) -> tuple[float, tuple[float, float]]:
        """A sample that failed may have gone either way, so it widens the interval on both sides."""
        beyond, ran, failed = int((self.peaks[:, column] > level).sum()), len(self.numbers), len(self.errors)
        low, high = probability_interval([beyond, beyond + failed], ran + failed, confidence)
        return beyond / ran, (float(low[0]), float(high[1]))
