"""What simulated records show, beside what the formulas say."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._core import pd, shown, unlisted
from isobase._core.labels import capitalised, label
from isobase.analyses.random_vibration.formula import Formula
from isobase.analyses.random_vibration.keys import QUANTITIES
from isobase.analyses.random_vibration.response_result import in_units
from isobase.analyses.result import Result


@dataclass(frozen=True, kw_only=True)
class SimulatedStatistics:
    """One response over the samples. The formula's values are None where bearings yield or it has none."""

    height: float = shown("m")
    """Where the response is read."""
    time: float | None = shown("s")
    """Under an envelope, when σ is largest."""
    sigma: float
    """The standard deviation, in the response's SI unit."""
    sigma_interval: tuple[float, float]
    """Its confidence interval."""
    formula_sigma: float | None
    """σ by the formula."""
    level: float | None
    """The peak that the required share of samples stays within, in the response's SI unit. None with too few
    samples."""
    level_interval: tuple[float | None, float | None]
    """Its confidence interval. An end that the samples cannot show is None."""
    formula_level: float | None
    """The level by the formula."""
    tested_level: float | None
    """The given level, or else the formula's."""
    exceedance: float | None = shown("%")
    """The share of the samples that exceed the tested level."""
    exceedance_interval: tuple[float, float] | None = shown("%")
    """Its exact confidence interval, widened by any samples that failed."""
    formula_exceedance: float | None = shown("%")
    """That probability by the formula."""
    poisson_exceedance: float | None = shown("%")
    """That probability if crossings were independent."""


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloResult(Result):
    """What the simulated records show, beside the formulas. A response that the model lacks is None."""

    samples: int
    """How many records ran to their end. These alone make the statistics."""
    failed_samples: int
    """How many did not."""
    reliability: float = shown("%")
    """The required one, for which the levels are given."""
    confidence: float = shown("%")
    """The confidence level of the intervals."""
    lead_in: float = shown("s")
    """The time that was run before the responses were counted."""
    roof_displacement: SimulatedStatistics = shown("mm")
    """The statistics of the roof's displacement, relative to the ground."""
    isolator_displacement: SimulatedStatistics | None = shown("mm", default=None)
    """The statistics of the displacement of the base on its bearings."""
    largest_drift: SimulatedStatistics | None = shown("mm", default=None)
    """The statistics of the drift of the storey in which its σ is largest."""
    base_shear: SimulatedStatistics | None = shown("kN", default=None)
    """The statistics of the shear at the foot of the lowest storey."""
    base_wall_moment: SimulatedStatistics | None = shown("kN*m", default=None)
    """The statistics of the wall's moment at the base."""
    base_wall_shear: SimulatedStatistics | None = shown("kN", default=None)
    """The statistics of the wall's shear at the base."""
    largest_frame_shear: SimulatedStatistics | None = shown("kN", default=None)
    """The statistics of the frame's shear where its σ is largest."""
    peaks: pd.DataFrame
    """Each sample's peak of each response."""
    sigma_history: pd.DataFrame
    """Each response's σ over the samples, against time."""
    failures: pd.DataFrame
    """The samples that failed, and why."""
    formula: Formula | None = unlisted()
    """The solution by the formulas, or None where bearings yield."""
    _choices: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        lines = [
            f"From {self.samples:,} simulated records, with {100 * self.confidence:g} % confidence intervals:"
        ]
        for name in QUANTITIES:
            if (each := getattr(self, name)) is not None:
                found = f"{_sigma_text(each, name)} {self._level_text(each, name)}".strip()
                lines.append(f"{capitalised(label(name))}: {found}")
        return lines

    def assumptions(self) -> list[str]:
        return [
            "Each record is Gaussian, holds the spectrum up to π/dt, and is linear between its samples. "
            "Forces are the elastic ones, and peaks are read at the time steps.",
            "The intervals are χ² for σ, Clopper-Pearson for a probability, and from order statistics for "
            "a level.",
            *self._choices,
        ]

    def failure(self) -> str | None:
        if not self.failed_samples:
            return None
        return (
            f"{self.failed_samples:,} of {self.samples + self.failed_samples:,} samples failed, which is "
            "not a collapse. σ and the levels leave them out, and the intervals of exceedance allow for "
            f"either outcome. The first: {self.failures['error'].iloc[0]}"
        )

    def _level_text(self, each: SimulatedStatistics, name: str) -> str:
        if each.tested_level is None or each.exceedance is None or each.exceedance_interval is None:
            return (
                f"{100 * self.reliability:g} % stay within ±{in_units(each.level, name)}."
                if each.level
                else ""
            )
        low, high = each.exceedance_interval
        formula = (
            "" if each.formula_exceedance is None else f"; formula {100 * each.formula_exceedance:.3g} %"
        )
        return (
            f"{100 * each.exceedance:.3g} % exceed ±{in_units(each.tested_level, name)} "
            f"({100 * low:.3g} to {100 * high:.3g} %{formula})."
        )


def _sigma_text(each: SimulatedStatistics, name: str) -> str:
    low, high = (in_units(bound, name) for bound in each.sigma_interval)
    formula = "" if each.formula_sigma is None else f"; formula {in_units(each.formula_sigma, name)}"
    return f"σ = {in_units(each.sigma, name)} ({low.split()[0]} to {high}{formula})."
