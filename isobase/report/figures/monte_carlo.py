"""Figures of simulated responses: of the isolators where there are any, and else of the roof."""

import numpy as np
from matplotlib.axes import Axes

from isobase.analyses.random_vibration.monte_carlo_result import MonteCarloResult, SimulatedStatistics
from isobase.postproc.statistics.sample_intervals import probability_interval
from isobase.report.figures.random import formula_curves, label_exceedance
from isobase.report.formatting import quantity
from isobase.report.registry import figure

_MM = 1e3


def _displacement(result: MonteCarloResult) -> tuple[str, SimulatedStatistics]:
    if result.isolator_displacement is None:
        return "roof_displacement", result.roof_displacement
    return "isolator_displacement", result.isolator_displacement


@figure(
    MonteCarloResult,
    "exceedance",
    "The share of the records whose peak displacement exceeds a level.",
    points=lambda result: result.samples,
)
def _exceedance(result: MonteCarloResult, ax: Axes) -> str:
    name, statistics = _displacement(result)
    peaks, counts = _MM * np.sort(result.peaks[name]), np.arange(result.samples, 0, -1)
    if result.formula is not None and statistics.formula_level is not None:
        formula_curves(result.formula, name, statistics.formula_level, ax)
    ax.step(peaks, counts / result.samples, "k", label=f"{result.samples:,} records")
    low, high = probability_interval(counts, result.samples, result.confidence)
    ax.fill_between(
        peaks, low, high, step="pre", color="0.88", label=f"{100 * result.confidence:g} % interval"
    )
    if statistics.tested_level is not None:
        ax.axvline(_MM * statistics.tested_level, color="C3", linestyle=":", label="tested level")
    label_exceedance(ax, name, 0.2 / result.samples)
    ends = " to ".join(quantity(peak / _MM, "mm") for peak in peaks[[0, -1]])
    return f"The {result.samples:,} peaks of the {name.replace('_', ' ')} range from {ends}."


@figure(MonteCarloResult, "sigma", "σ of the displacement over time.")
def _sigma(result: MonteCarloResult, ax: Axes) -> str:
    (name, statistics), history, formula = _displacement(result), result.sigma_history, result.formula
    ax.plot(history["time"], _MM * history[name], "k", label=f"{result.samples:,} records")
    span, label = [0.0, history["time"].max()], f"{100 * result.confidence:g} % interval"
    if formula is not None:
        sigma = _MM * formula.crossings.sigma[:, formula.named[name]]
        ax.plot(
            *((span, [sigma[0]] * 2) if formula.times is None else (formula.times, sigma)),
            "--",
            label="formula",
        )
    low, high = _MM * np.array(statistics.sigma_interval)
    if statistics.time is None:
        ax.axhspan(low, high, color="C3", alpha=0.2, linewidth=0, label=f"{label} of the mean over time")
    else:
        ax.plot([statistics.time] * 2, [low, high], "C3_-", markersize=8, label=label)
    ax.set(xlabel="time (s)", ylabel=f"σ of the {name.replace('_', ' ')} (mm)", xlim=span, ylim=(0, None))
    ax.legend()
    when = "on average" if statistics.time is None else f"at {statistics.time:.3g} s"
    ends = " to ".join(quantity(end, "mm") for end in statistics.sigma_interval)
    return f"It is {quantity(statistics.sigma, 'mm')} {when} ({label} {ends})."
