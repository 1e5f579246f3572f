"""What simulated records show, beside what the formulas say."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._core import pd
from isobase._core.fields import shown, unlisted
from isobase.analyses.random_vibration.formula import Formula
from isobase.analyses.random_vibration.keys import QUANTITIES
from isobase.analyses.random_vibration.response_result import in_units, in_words
from isobase.analyses.result import Result


@dataclass(frozen=True, kw_only=True)
class SimulatedStatistics:
    """One response over the samples. The formula's values are None where bearings yield or it has none.

    Under an envelope, σ is that at `time`, when it is largest. `level` is the peak that the required share of
    samples stays within. `exceedance` is the share that goes beyond `tested_level`: the given level, or else
    the formula's.
    """

    height: float = shown("m")
    time: float | None = shown("s")
    sigma: float
    sigma_interval: tuple[float, float]
    formula_sigma: float | None
    level: float | None
    level_interval: tuple[float | None, float | None]
    formula_level: float | None
    tested_level: float | None
    exceedance: float | None = shown("%")
    exceedance_interval: tuple[float, float] | None = shown("%")
    formula_exceedance: float | None = shown("%")
    poisson_exceedance: float | None = shown("%")


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloResult(Result):
    """`samples` counts those that ran to their end, which alone make the statistics."""

    samples: int
    failed_samples: int
    reliability: float = shown("%")
    confidence: float = shown("%")
    lead_in: float = shown("s")
    roof_displacement: SimulatedStatistics = shown("mm")
    isolator_displacement: SimulatedStatistics | None = shown("mm", default=None)
    largest_drift: SimulatedStatistics | None = shown("mm", default=None)
    base_shear: SimulatedStatistics | None = shown("kN", default=None)
    base_wall_moment: SimulatedStatistics | None = shown("kN*m", default=None)
    base_wall_shear: SimulatedStatistics | None = shown("kN", default=None)
    largest_frame_shear: SimulatedStatistics | None = shown("kN", default=None)
    peaks: pd.DataFrame
    sigma_history: pd.DataFrame
    failures: pd.DataFrame
    formula: Formula | None = unlisted()
    _choices: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        lines = [
            f"From {self.samples:,} simulated records, with {100 * self.confidence:g} % confidence intervals:"
        ]
        for name in QUANTITIES:
            if (each := getattr(self, name)) is not None:
                lines.append(
                    f"{in_words(name)}: {_sigma_text(each, name)} {self._level_text(each, name)}".strip()
                )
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
