"""What comes of an incremental dynamic analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from isobase._core import detail, number, pd, shown, unlisted
from isobase._core.fields import if_any
from isobase.analyses.result import Result
from isobase.postproc import FragilityCurve
from isobase.units import g


@dataclass(frozen=True, kw_only=True, eq=False)
class LimitFragility(FragilityCurve):
    """The probability that a limit state is reached, at an intensity in m/s²."""

    median: float | None = shown("g")
    """The intensity at which half of the records reach it. None if the data cannot give it."""
    median_interval: tuple[float, float] | None = shown("g")
    """Its 95 % interval."""
    dispersion: float | None = shown()
    """The standard deviation of the logarithm of that intensity. None if the data cannot give it."""
    dispersion_interval: tuple[float, float] | None = shown()
    """Its 95 % interval."""
    floor: float = unlisted()
    """Zero, since no limit state is reached without an earthquake."""
    thresholds: Mapping[str, float] = unlisted()
    """The limit state, by the names of its peaks."""
    criterion: str = detail()
    """The same in words."""
    annual_rate: float | None = shown(default=None)
    """The mean number of times in a year that it is reached. None without a `hazard` or a curve."""
    annual_rate_interval: tuple[float, float] | None = shown(default=None)
    """Its 95 % interval, which takes the hazard curve as exact."""
    probability_in_50_years: float | None = shown(default=None)
    """1 − exp(−50·annual_rate)."""
    probability_in_50_years_interval: tuple[float, float] | None = shown(default=None)
    """Its 95 % interval."""

    def has_useful_interval(self) -> bool:
        """A few records may leave the median open by more than a factor of ten."""
        return bool(self.median_interval and self.median_interval[1] < 10 * self.median_interval[0])


@dataclass(frozen=True, kw_only=True, eq=False)
class IDAResult(Result):
    """The intensity at which each record brings the structure to each limit state, and the curves from it."""

    fragility: Mapping[str, LimitFragility]
    """By the limit state's name."""
    intensity_measure: str
    """ "PGA", or the spectral acceleration with its period, such as "Sa(2.5 s)"."""
    count: int
    """The number of records."""
    solved_by: str
    """ "direct solver" or "OpenSees"."""
    reference_difference: float | None = shown("%")
    """For each limit state, OpenSees runs the record that reaches it first, at the intensity that was found.
    This is the largest difference of its response from the threshold."""
    comparison: pd.DataFrame | None
    """Those runs."""
    intensities: pd.DataFrame
    """For each limit state and record: the outcome, which is "reached", "censored" or "unresolved", and the
    intensity. For the last two it is the highest that stayed within the limit state. An unresolved record
    that reached it higher up has that intensity as `at_most`."""
    curves: pd.DataFrame
    """The IDA curves: every run's intensity, outcome and peaks. Unless a run is "finished", they are lower
    bounds."""
    fragility_curves: pd.DataFrame
    """Each limit state's probability with its 95 % interval, and the share of records with no fit."""

    incomplete: str | None = if_any()
    """Why the answer is incomplete, if it is."""
    _assumed: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        lines = [self._in_words(name, curve) for name, curve in self.fragility.items()]
        if self.reference_difference is not None:
            lines.append(
                "Under the record that governs each limit state, the direct solver and OpenSees differ by up "
                f"to {max(100 * self.reference_difference, 0.01):.2f} %."
            )
        return lines

    def _in_words(self, name: str, curve: LimitFragility) -> str:
        subject, median = f"Limit state '{name}' ({curve.criterion})", number((curve.median or 0) / g, 3)
        if curve.median_interval and curve.dispersion:
            low, high = (number(each / g, 3) for each in curve.median_interval)
            interval = (
                f"{low} to {high} g" if curve.has_useful_interval() else "too few records for an interval"
            )
            text = (
                f"{subject} is reached at a median {self.intensity_measure} of {median} g ({interval}), with "
                f"a dispersion of {curve.dispersion:.2f}."
            )
        else:
            text = f"{subject} has no fragility curve. {curve.reason}"
            text += f" Their median {self.intensity_measure} is {median} g." * bool(curve.median)
        text += f" Censored records: {curve.censored} of {curve.count}." * bool(curve.censored)
        text += f" Unresolved records: {curve.unresolved} of {curve.count}." * bool(curve.unresolved)
        if curve.annual_rate_interval and curve.probability_in_50_years is not None:
            low, high = (f"{each:.2g}" for each in curve.annual_rate_interval)
            in_50_years = number(100 * curve.probability_in_50_years, 2)
            text += (
                f" Its annual rate is {curve.annual_rate:.2g} ({low} to {high}): {in_50_years} % in 50 years."
            )
        return text

    def assumptions(self) -> list[str]:
        return list(self._assumed)

    def failure(self) -> str | None:
        return self.incomplete
