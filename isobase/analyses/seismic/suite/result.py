"""What comes of a suite."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._core import if_asked, number, pd, shown, si_factor, unlisted
from isobase._core.fields import if_any
from isobase.analyses.result import Result
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.analyses.seismic.suite.estimate import DesignEstimate


@dataclass(frozen=True, kw_only=True)
class SuitePeaks:
    """The peaks of a time history, over the pairs. Each is the largest in the structure under one pair, so
    its mean may exceed that of any one bearing or floor. What the model lacks is None.
    """

    peak_bearing_displacement: float | None = shown("mm")
    """The horizontal resultant."""
    peak_bearing_shear: float | None = shown("kN")
    """Without viscous force."""
    peak_bearing_compression: float | None = shown("kN")
    """With the gravity load."""
    peak_bearing_tension: float | None = shown("kN")
    """Likewise."""
    peak_bearing_uplift: float | None = shown("mm")
    """The rise from where a bearing carries nothing."""
    buckling_ratio: float | None = shown()
    """The compression over the buckling load at the same instant."""
    peak_base_shear: float = shown("kN")
    """The resultant of all inertia forces."""
    peak_rotation: float = shown("mrad")
    """Of the lowest floor, about the vertical."""
    peak_roof_displacement: float = shown("mm")
    """At the top floor's mass centre."""
    peak_drift_ratio: float | None = shown("%")
    """At the mass centres."""
    peak_floor_acceleration: float = shown("g")
    """Absolute, at the mass centres."""
    peak_damper_displacement: float | None = shown("mm")
    """Along a damper's axis."""
    peak_damper_force: float | None = shown("kN")
    """Likewise."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SuiteResult(Result):
    """The response to a suite. Displacements are relative to the ground, and accelerations absolute."""

    mean: SuitePeaks | None
    """The mean of each peak over the pairs. None if a history is unresolved or the structure collapsed, since
    the others' mean would be too low."""
    envelope: SuitePeaks
    """The largest of each peak. Where there is no `mean`, it is a lower bound."""
    mean_across_bounds: SuitePeaks | None = if_asked()
    """With bounds, the largest of the three runs' means."""
    envelope_across_bounds: SuitePeaks | None = if_asked()
    """With bounds, the largest of their envelopes."""
    estimate: DesignEstimate | None
    """The designer's equivalent-linear estimate, along the axis with the larger displacement."""
    governing_pair: str
    """That with the largest bearing displacement, or without bearings the largest roof displacement."""
    count: int
    """The number of pairs."""
    unresolved: int
    """How many histories the solver did not finish. They are not collapses."""
    collapsed: int
    """Under how many pairs the top floor lost half its height."""
    period_range: tuple[float, float] = shown("s")
    """The periods over which the pairs were scaled."""
    common_factor: float = shown()
    """What raised all pairs, after each had its own factor."""
    largest_factor: float = shown()
    """The largest whole factor on a pair."""
    within_limits: bool | None
    """Whether every bearing of known size is within its limits. None if none was checked."""
    solved_by: str
    """ "direct solver" or "OpenSees"."""
    reference_difference: float | None = shown("%")
    """The largest relative difference of the direct solver from OpenSees, under the governing pair."""

    pairs: pd.DataFrame
    """Each pair's files, and what was done where their lengths or steps differ."""
    unpaired: pd.DataFrame | None
    """What is in no pair, and why."""
    factors: pd.DataFrame
    """Each pair's factor, its scaled PGA and PGV, and its time step."""
    peaks: pd.DataFrame
    """The peaks under each pair."""
    equivalent_linear: pd.DataFrame | None
    """The estimate along x and y, beside the mean resultant at the lowest floor's mass centre."""
    comparison: pd.DataFrame | None
    """The peaks under the governing pair, by both solvers."""
    bearings: pd.DataFrame | None
    """Each bearing's displacement and shear: the mean, the envelope and the pair that governs."""
    axial_forces: pd.DataFrame | None
    """The same for compression, tension and uplift, if the bearings have a vertical stiffness."""
    floors: pd.DataFrame
    """The same for each floor's displacement, drift ratio and acceleration."""
    dampers: pd.DataFrame | None
    """The same for each damper's displacement, velocity and force."""
    limits: pd.DataFrame | None
    """Each demand on the bearings of known size, beside its limit."""
    bearings_across_bounds: pd.DataFrame | None = if_asked()
    """With bounds, `bearings` over all three runs. Each envelope names its pair and its run."""
    axial_forces_across_bounds: pd.DataFrame | None = if_asked()
    """Likewise for `axial_forces`."""
    floors_across_bounds: pd.DataFrame | None = if_asked()
    """Likewise for `floors`."""
    dampers_across_bounds: pd.DataFrame | None = if_asked()
    """Likewise for `dampers`."""
    spectra: pd.DataFrame
    """The target, the mean and each scaled pair, at 5 % damping."""
    orbits: pd.DataFrame | None
    """Under each pair, the path of the bearing that moves furthest. Under the governing one, that of up to 12
    bearings. Each has at most 800 points."""

    incomplete: str | None = if_any()
    """Why the answer is incomplete, if it is."""
    _assumed: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        pairs = f"{self.count} pair{'s' * (self.count > 1)}"
        lines = [self._in_words(name, pairs) for name in _TOLD if getattr(self.envelope, name)]
        if self.collapsed:
            lines.insert(0, f"The structure overturned or collapsed under {self.collapsed} of the {pairs}.")
        if estimate := self.estimate:
            lines.append(
                f"The equivalent-linear estimate is {_quantity(estimate.displacement, 'mm')}, at a period of "
                f"{estimate.period:.2f} s and {100 * estimate.damping:.0f} % damping. It is along one axis, "
                "without twist."
            )
        low, high = self.factors["factor"].agg(["min", "max"])
        lines.append(
            f"The pairs are scaled by {low:.3g} to {high:.3g}, over {self.period_range[0]:.3g} to "
            f"{self.period_range[1]:.3g} s."
        )
        if self.reference_difference is not None:
            lines.append(
                f"Under {self.governing_pair}, the direct solver and OpenSees differ by up to "
                f"{max(100 * self.reference_difference, 0.01):.2f} %."
            )
        return lines

    def _in_words(self, name: str, pairs: str) -> str:
        peak, under = PEAKS[name], pair_with_largest(self.peaks, name)
        envelope = _quantity(getattr(self.envelope, name), peak.unit)
        if self.mean is None:
            return f"The largest {peak.words} is at least {envelope}, under {under}."
        if self.count == 1:
            return f"The largest {peak.words} is {envelope}, under {under}."
        mean = _quantity(getattr(self.mean, name), peak.unit)
        return f"The largest {peak.words} is {mean} in the mean of {pairs}, and at most {envelope} ({under})."

    def assumptions(self) -> list[str]:
        return list(self._assumed)

    def failure(self) -> str | None:
        return self.incomplete


_TOLD = (
    "peak_bearing_displacement",
    "peak_base_shear",
    "peak_drift_ratio",
    "peak_floor_acceleration",
    "peak_bearing_uplift",
)


def pair_with_largest(rows: pd.DataFrame, column: str) -> str:
    return str(rows["pair"].iloc[int(rows[column].argmax())])


def _quantity(value: float, unit: str) -> str:
    return f"{number(value / si_factor(unit), 3)} {unit}"
