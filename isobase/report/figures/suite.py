"""A scaled suite: its spectra, its bearings' orbits and its floors."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from isobase._core import si_factor
from isobase.analyses.seismic.suite.result import SuiteResult
from isobase.report.drawing import frame_plan, label_bearing, legend_beside, plain_log_ticks
from isobase.report.formatting import quantity
from isobase.report.registry import figure, has
from isobase.units import g

_MOST_NAMED = 10
_MOVED = ["displacement_x", "displacement_y"]


@figure(SuiteResult, "spectra", "The scaled pairs' spectra against the target, at 5 % damping.")
def spectra(result: SuiteResult, ax: Axes) -> str:
    rows, (low, high) = result.spectra, result.period_range
    periods, values = rows["period"].to_numpy(), rows.iloc[:, 1:].to_numpy() / g
    ax.axvspan(low, high, color="C1", alpha=0.13, linewidth=0, label=f"scaled over {low:.3g} to {high:.3g} s")
    ax.plot(periods, values[:, 2:], color="0.7", linewidth=0.6)[0].set_label("each pair")
    ax.plot(periods, values[:, 1], color="C0", linewidth=2, label="mean")
    ax.plot(periods, values[:, 0], "--", color="darkred", linewidth=2, label="target")
    ax.set(xscale="log", yscale="log", xlabel="period (s)", ylabel="spectral acceleration (g)")
    ax.margins(x=0)
    plain_log_ticks(ax.xaxis, *ax.get_xlim())
    plain_log_ticks(ax.yaxis, *ax.get_ylim())
    ax.legend(loc="lower left")
    ratios = (values[:, 1] / values[:, 0])[(periods >= low * (1 - 1e-9)) & (periods <= high * (1 + 1e-9))]
    return f"Within the range, the mean is {ratios.min():.2f} to {ratios.max():.2f} times the target."


@figure(
    SuiteResult,
    "orbits",
    "Under each pair, the orbit of the bearing that moves furthest.",
    when=has("orbits"),
)
def orbits(result: SuiteResult, ax: Axes) -> str:
    assert result.orbits is not None
    for at, (pair, rows) in enumerate(result.orbits.groupby("pair", sort=False)):
        path = 1e3 * rows[rows["bearing"] == rows["bearing"].iloc[0]][_MOVED].to_numpy()
        governs, is_named = pair == result.governing_pair, result.count <= _MOST_NAMED
        colour = "black" if governs else f"C{at}" if is_named else "0.7"
        # matplotlib leaves out a label that starts with an underscore.
        label = f" {pair}" if governs or is_named else None
        ax.plot(*path.T, color=colour, linewidth=1.1 if governs else 0.6, label=label, zorder=2 + governs)
    for name, peaks, dashes in (("mean", result.mean, "--"), ("envelope", result.envelope, ":")):
        if peaks and (reach := peaks.peak_bearing_displacement):
            label = f" {name}, {quantity(reach, 'mm')}"
            ax.add_patch(
                Circle((0, 0), 1e3 * reach, fill=False, color="darkred", linestyle=dashes, label=label)
            )
    ax.set(xlabel="displacement along x (mm)", ylabel="displacement along y (mm)", aspect="equal")
    legend_beside(ax)
    return (
        f"The pair {result.governing_pair} governs, with "
        f"{quantity(result.envelope.peak_bearing_displacement, 'mm')}."
    )


def _has_plan(result: SuiteResult) -> bool:
    return result.bearings is not None and bool(np.ptp(result.bearings[["x", "y"]].to_numpy(), axis=0).any())


@figure(
    SuiteResult, "plan", "The bearings' orbits in plan under the governing pair, enlarged.", when=_has_plan
)
def plan(result: SuiteResult, ax: Axes) -> str:
    assert result.orbits is not None
    assert result.bearings is not None
    places = result.bearings.set_index("name")[["x", "y"]]
    rows = result.orbits[result.orbits["pair"] == result.governing_pair]
    drawn = places.loc[rows["bearing"].unique()].to_numpy()
    gaps = np.linalg.norm(drawn[:, None] - drawn, axis=2)
    spacing = np.median(np.where(gaps > 0, gaps, np.inf).min(axis=1))
    scale = float(f"{0.4 * spacing / max(result.envelope.peak_bearing_displacement or 0, 1e-6):.1g}")
    ax.plot(*places.to_numpy().T, "k.", markersize=3, zorder=3)
    for at, (name, own) in enumerate(rows.groupby("bearing", sort=False)):
        path = drawn[at] + scale * own[_MOVED].to_numpy()
        ax.plot(*path.T, linewidth=0.6 if at else 1.2, color="C0" if at else "darkred")
        label_bearing(ax, str(name), drawn[at, 0], path[:, 1].max(), 3)
    ax.set(xlabel="x (m)", ylabel="y (m)")
    frame_plan(ax, places.to_numpy())
    some = f" Only {len(drawn)} of the {len(places)} bearings are drawn." * (len(drawn) < len(places))
    return f"Displacements are {scale:g} times their size. {rows['bearing'].iloc[0]} moves furthest.{some}"


def _profile(result: SuiteResult, ax: Axes, column: str, words: str, unit: str) -> str:
    rows = result.floors
    for statistic, style in (("mean", "o-"), ("envelope", "s--")):
        if statistic == "envelope" or result.mean:
            ax.plot(rows[f"{statistic}_{column}"] / si_factor(unit), rows["height"], style, label=statistic)
    ax.set(xlabel=f"{words} ({unit})", ylabel="height (m)")
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
    ax.legend()
    worst = rows.iloc[int(np.nanargmax(rows[f"envelope_{column}"]))]
    return f"The envelope is largest at {worst['name']}: {quantity(worst[f'envelope_{column}'], unit)}."


def _has_storeys(result: SuiteResult) -> bool:
    return "envelope_drift_ratio" in result.floors


@figure(
    SuiteResult,
    "drift",
    "The peak drift of the storey under each floor.",
    when=_has_storeys,
    points=lambda result: int(result.floors["envelope_drift_ratio"].count()),
)
def drifts(result: SuiteResult, ax: Axes) -> str:
    return _profile(result, ax, "drift_ratio", "drift ratio", "%")


@figure(
    SuiteResult,
    "acceleration",
    "Each floor's peak absolute acceleration.",
    when=_has_storeys,
    points=lambda result: len(result.floors),
)
def accelerations(result: SuiteResult, ax: Axes) -> str:
    return _profile(result, ax, "acceleration", "acceleration", "g")
