"""A horizontal IDA: its fragility curves, and its IDA curves for each peak that is watched."""

from __future__ import annotations

import functools

import numpy as np
from matplotlib.axes import Axes

from isobase._core import si_factor
from isobase.analyses.seismic.ida.result import IDAResult
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.report.drawing import legend_beside, plain_log_ticks
from isobase.report.formatting import quantity
from isobase.report.registry import figure
from isobase.units import g

_DASHES = ("-", "--", "-.", ":")
_MARKERS = {"reached": "o", "censored": "^", "unresolved": "x"}
_BEYOND = 1.3  # times the largest threshold, where the axis ends


@figure(
    IDAResult,
    "fragility",
    "The fragility curves, with their 95 % intervals. The thin steps are the share of the records, with no "
    "fit.",
    leads=True,
)
def fragility(result: IDAResult, ax: Axes) -> str:
    every = result.fragility_curves
    for at, (name, curve) in enumerate(result.fragility.items()):
        rows, colour = every[every["limit_state"] == name], f"C{at}"
        intensity, label = rows["intensity"] / g, f" {name}"  # a label may not start with an underscore
        if curve.median and curve.dispersion:
            ax.fill_between(intensity, rows["low"], rows["high"], color=colour, alpha=0.13, linewidth=0)
            label += f": median {quantity(curve.median, 'g')}, dispersion {curve.dispersion:.2f}"
            ax.plot(intensity, rows["probability"], _DASHES[at % 4], color=colour, linewidth=2, label=label)
        steps = None if curve.dispersion else f"{label}: no fit"
        ax.step(intensity, rows["empirical"], where="post", color=colour, linewidth=0.8, label=steps)
    ax.set(xscale="log", xlabel=f"{result.intensity_measure} (g)", ylabel="probability", ylim=(0, 1))
    ax.margins(x=0)
    plain_log_ticks(ax.xaxis, *ax.get_xlim())
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False)
    medians = {
        name: curve.median for name, curve in result.fragility.items() if curve.median and curve.dispersion
    }
    if not medians:
        return "No limit state has a fit."
    first = min(medians, key=medians.__getitem__)
    return f"The lowest median is that of '{first}', {quantity(medians[first], 'g')}."


def _curves(peak: str, result: IDAResult, ax: Axes) -> str:
    words, unit = PEAKS[peak].words, PEAKS[peak].unit
    size, runs = si_factor(unit), result.curves
    states = {name: (at, c) for at, (name, c) in enumerate(result.fragility.items()) if peak in c.thresholds}
    right = _BEYOND * max(curve.thresholds[peak] for _, curve in states.values()) / size
    for at, (_, own) in enumerate(runs[runs["outcome"] == "finished"].groupby("record", sort=False)):
        path = own[[peak, "intensity"]].to_numpy() / (size, g)
        ax.plot(*path.T, color="0.6", linewidth=0.7, label=None if at else " each record")
    top = 0.0
    for name, (at, curve) in states.items():
        limit, rows = (
            curve.thresholds[peak] / size,
            result.intensities[result.intensities["limit_state"] == name],
        )
        ax.axvline(limit, color=f"C{at}", linestyle="--", linewidth=1, label=f" {name}")
        for outcome, own in rows.groupby("outcome"):
            # Another of the limit state's peaks may be the one that reaches it.
            ends = [
                _peak_at(result, peak, *each) / size
                for each in zip(own["record"], own["intensity"], strict=True)
            ]
            is_at_limit = outcome == "reached" and len(curve.thresholds) == 1
            places = np.full(len(own), limit) if is_at_limit else ends
            label = f" {outcome} ({len(own)})"
            ax.plot(
                places,
                own["intensity"] / g,
                _MARKERS[str(outcome)],
                color=f"C{at}",
                markersize=4,
                label=label,
            )
        top = max(top, rows["intensity"].max() / g)
    ax.set(xlabel=f"{words} ({unit})" if unit else words, ylabel=f"{result.intensity_measure} (g)")
    ax.set(xlim=(0, right), ylim=(0, 1.1 * top or 1))
    legend_beside(ax)
    rows = result.intensities[result.intensities["limit_state"].isin(list(states))]
    if (reached := rows[rows["outcome"] == "reached"]).empty:
        return "No record reaches a limit state."
    first = reached.iloc[int(reached["intensity"].to_numpy().argmin())]
    state, intensity = first["limit_state"], quantity(first["intensity"], "g")
    return f"The first record to reach '{state}' is {first['record']}, at {intensity}."


def _peak_at(result: IDAResult, peak: str, record: str, intensity: float) -> float:
    own = result.curves[(result.curves["record"] == record) & (result.curves["outcome"] == "finished")]
    return float(np.interp(intensity, own["intensity"], own[peak])) if len(own) else 0.0


def _watches(peak: str, result: IDAResult) -> bool:
    return peak in result.curves


for _name, _peak in PEAKS.items():
    figure(
        IDAResult,
        f"ida-{_name.removeprefix('peak_').replace('_', '-')}",
        f"The IDA curves of the {_peak.words}. Each ends where its search did.",
        when=functools.partial(_watches, _name),
    )(functools.partial(_curves, _name))
