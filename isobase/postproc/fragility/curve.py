"""A fitted fragility curve, and the resampled curves behind its intervals."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array, detail, shown, unlisted
from isobase.errors import InputError
from isobase.motions import HazardCurve
from isobase.postproc.fragility.steps import ShareBounds
from isobase.postproc.fragility.structures import QUANTILE_WEIGHTS
from isobase.postproc.statistics.intervals import Probability
from isobase.postproc.statistics.sample_intervals import Interval

_BISECTIONS = 25


@dataclass(frozen=True, eq=False)
class Lognormals:
    """Many curves, each P = floor + (top − floor)·Φ(slope·ln(intensity) + offset).

    With `strengths`, as [curve, quantile], Φ is the mean over structures that are stronger by those
    logarithms.
    """

    floor: Array
    top: Array
    slope: Array
    offset: Array
    strengths: Array | None = None

    def mean(self, of: Callable[[Array], Array]) -> Array:
        """Over the structures, of a function of their logarithms of strength."""
        return of(np.zeros((1, 1)))[:, 0] if self.strengths is None else of(self.strengths) @ QUANTILE_WEIGHTS

    def _of_standing(self, logarithm: Array | float) -> Array:
        z = self.slope * logarithm + self.offset
        return self.mean(lambda strengths: scipy.special.ndtr(z[:, None] - self.slope[:, None] * strengths))

    def at(self, intensity: float) -> Array:
        return np.asarray(self.floor + (self.top - self.floor) * self._of_standing(math.log(intensity)))

    @property
    def median(self) -> Array:
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            centre = -self.offset / self.slope
            if self.strengths is None:
                return np.exp(centre)
            low, high = self.strengths[:, 0], self.strengths[:, -1]
            for _ in range(_BISECTIONS):
                is_above = self._of_standing(centre + (middle := (low + high) / 2)) > 0.5
                low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
            return np.asarray(np.exp(centre + (low + high) / 2))

    @property
    def dispersion(self) -> Array:
        variance = self.mean(np.square) - self.mean(lambda strengths: strengths) ** 2
        with np.errstate(divide="ignore"):
            return np.asarray(np.hypot(1 / self.slope, np.sqrt(np.maximum(variance, 0))))


@dataclass(frozen=True, eq=False)
class Resampled:
    """An interval holds the central share `confidence` of every set of curves: the `refits` to resamples,
    first of the data and then of its unresolved trials' extremes, and those `by_theory`.

    `by_records` and `by_samples` are the sets with only those drawn anew. They tell which limits the answer.
    """

    refits: tuple[Lognormals, ...]
    confidence: float
    by_theory: tuple[Lognormals, ...] = ()
    by_records: tuple[Lognormals, ...] = ()
    by_samples: tuple[Lognormals, ...] = ()
    highest_floor: float = 0.0

    def interval(self, of: Callable[[Lognormals], Array]) -> Interval:
        return widest([of(each) for each in (*self.refits, *self.by_theory)], self.confidence)


def widest(sets: Sequence[Array], confidence: float) -> Interval:
    """From the lowest lower end to the highest upper end of the sets' percentile intervals."""
    tail = (1 - confidence) / 2
    ends = np.array([np.quantile(each, [tail, 1 - tail], method="nearest") for each in sets])
    return float(ends[:, 0].min()), float(ends[:, 1].max())


@dataclass(frozen=True, kw_only=True)
class CollapseRisk:
    """What a fragility curve and a hazard curve give together. The intervals take the hazard as exact."""

    annual_rate: float = shown()
    """The mean number of collapses in a year. The floor, which needs no earthquake, is not in it."""
    annual_rate_interval: tuple[float, float] = shown()
    """Its confidence interval."""
    probability_in_50_years: float = shown()
    """1 − exp(−50·annual_rate)."""
    probability_in_50_years_interval: tuple[float, float] = shown()
    """Its confidence interval."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FragilityCurve:
    """The probability of collapse at an intensity x: floor + (1 − floor)·Φ(ln(x/median)/dispersion)."""

    median: float | None = detail("g")
    """The intensity at which half of the structures collapse, of those that stand with no earthquake. A fit
    to your own intensities gives it in their unit. None if the data cannot give it."""
    median_interval: tuple[float, float] | None = detail("g")
    """Its confidence interval."""
    dispersion: float | None = detail()
    """The standard deviation of the logarithm of the collapse intensity. None if the data cannot give it."""
    dispersion_interval: tuple[float, float] | None = detail()
    """Its confidence interval."""
    floor: float = detail()
    """The probability of collapse with no earthquake."""
    count: int = detail()
    """The number of collapse intensities, or of trials, with those that are censored or unresolved."""
    censored: int = detail()
    """How many of those did not collapse at the highest intensity that was tried."""
    unresolved: int = detail()
    """How many are unresolved. They are never collapses, and the intervals hold either outcome."""
    reason: str | None = detail()
    """Why there is no lognormal curve. None if there is one."""
    intensities: Array = unlisted()
    """The rising intensities of the empirical points, in the unit of `median`."""
    shares: Array = unlisted()
    """The share that has collapsed at each of them."""
    _counted: ShareBounds = unlisted()
    _fitted: Lognormals | None = unlisted()
    _resampled: Resampled = unlisted()

    def at(self, intensity: float) -> Probability:
        """The probability of collapse with its interval. Where there is no curve, it is `share_at`, with the
        exact interval of a count that has only as many trials as there are independent ones.
        """
        if not (isinstance(intensity, int | float | np.number) and 0 < intensity < math.inf):
            raise InputError(f"intensity: give a positive number, in the median's unit, not {intensity!r}")
        if self._fitted is None:
            value = float(self.share_at(intensity))
            least, most = self._counted.interval(intensity, self._resampled.confidence)
        else:
            value = float(self._fitted.at(intensity)[0])
            least, most = self._resampled.interval(lambda each: each.at(intensity))
            most = max(most, self._resampled.highest_floor)
        return Probability(value, (min(least, value), max(most, value)))

    def share_at(self, intensity: npt.ArrayLike) -> Array:
        """The empirical steps: the share that has collapsed by each intensity, by Kaplan and Meier."""
        return np.append(0.0, self.shares)[np.searchsorted(self.intensities, intensity, side="right")]

    def records_share(self, intensity: float) -> float | None:
        """The share of the variance of `at(intensity)` that comes from having only these records. The rest
        comes from having only these structures. None without a curve, or for a fit to counts.
        """
        parts = self._resampled.by_records, self._resampled.by_samples
        # From the intervals' widths, which a few wild resamples do not change.
        ends = [
            widest([each.at(intensity) for each in sets], self._resampled.confidence)
            for sets in parts
            if sets
        ]
        variances = [(high - low) ** 2 for low, high in ends]
        return variances[0] / sum(variances) if any(variances) else None

    def risk(self, hazard: HazardCurve) -> CollapseRisk:
        """The annual rate of collapse, for a curve that was fitted to PGAs in m/s².

        It is too low if the hazard curve is too short, which `hazard.coverage_warnings` tells.
        """
        if self._fitted is None:
            raise InputError(f"an annual rate needs a fragility curve. {self.reason}")

        def rates(curves: Lognormals, central: Lognormals) -> Array:
            is_curve, dispersion = np.isfinite(curves.offset), np.minimum(1 / curves.slope, 1e3)[:, None]
            centre = np.clip(-np.where(is_curve, curves.offset, 0.0) / curves.slope, -600, 600)[:, None]
            fitted = curves.mean(
                lambda strengths: hazard.collapse_rate(np.exp(centre + strengths), dispersion)
            )
            # Unresolved trials that raise the floor stand for a collapse in any earthquake.
            at_once = np.maximum(curves.floor - central.floor, 0) * hazard.annual_rate[0]
            return np.asarray((curves.top - curves.floor) * is_curve * fitted + at_once)

        rate = float(rates(self._fitted, self._fitted)[0])
        low, high = self._resampled.interval(lambda each: rates(each, self._resampled.refits[0]))
        in_50_years = [-math.expm1(-50 * each) for each in (rate, low, high)]
        return CollapseRisk(
            annual_rate=rate,
            annual_rate_interval=(low, high),
            probability_in_50_years=in_50_years[0],
            probability_in_50_years_interval=(in_50_years[1], in_50_years[2]),
        )


def without_earthquake(floor: float, count: int, unresolved: int, confidence: float) -> FragilityCurve:
    """A curve that is only its floor, from `count` structures."""
    return FragilityCurve(
        **dict.fromkeys(("median", "median_interval", "dispersion", "dispersion_interval")),
        floor=floor,
        count=count,
        censored=0,
        unresolved=unresolved,
        reason="There is no earthquake.",
        intensities=np.zeros(int(unresolved < count)),
        shares=np.full(int(unresolved < count), floor),
        _counted=ShareBounds(np.zeros(1), np.full(1, floor), np.zeros(0), np.zeros(0), count),
        _fitted=None,
        _resampled=Resampled((), confidence),
    )


def beta_of(probability: float) -> float | None:
    return float(-scipy.special.ndtri(probability)) if 0 < probability < 1 else None


def index_interval(intact: FragilityCurve, damaged: FragilityCurve, intensity: float) -> Interval | None:
    """Of βu/(βu − βr), from resamples that are paired. Where βr ≥ βu it is infinite, with the sign of βr."""
    indices = []
    for pair in itertools.product(intact._resampled.refits, damaged._resampled.refits):
        bu, br = (-scipy.special.ndtri(np.clip(each.at(intensity), 1e-300, 1 - 1e-16)) for each in pair)
        indices.append(np.where(br < bu, bu / np.where(br < bu, bu - br, 1.0), np.copysign(np.inf, br)))
    return widest(indices, damaged._resampled.confidence) if indices else None
