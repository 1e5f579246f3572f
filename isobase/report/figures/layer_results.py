"""Cyclic loads and time histories."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes

from isobase._core import pd, si_factor
from isobase.analyses.cyclic.cyclic_load import CyclicLoadResult
from isobase.analyses.response.layer_result import LayerResult
from isobase.analyses.seismic.time_history_result import TimeHistoryResult
from isobase.report.drawing import draw_plan, peak_in_words
from isobase.report.formatting import quantity
from isobase.report.registry import figure, has

_CLOCKS = {"time": "time (s)", "cycle": "cycles"}
_AXES = (("x", "-"), ("y", "--"))
_SHADES = ("#c6dbef", "#e6873c", "#1b6b3a", "#fbe9a0")  # they differ in black and white too
_MOST_ORBIT_POINTS = 200_000


def draw_loops(ax: Axes, history: pd.DataFrame) -> None:
    """One bearing's shear against its displacement, along x and along y."""
    for axis, dashes in _AXES:
        ax.plot(
            1e3 * history[f"displacement_{axis}"],
            history[f"shear_{axis}"] / 1e3,
            dashes,
            lw=0.9,
            label=f"along {axis}",
        )
    ax.set(xlabel="displacement (mm)", ylabel="shear (kN)")
    ax.legend(loc="upper left")


_has_bearings, _has_storeys = has("worst_bearing"), has("peak_drift_ratio")


def _has_plan(result: LayerResult) -> bool:
    return _has_bearings(result) and bool(np.ptp(result.histories.plan, axis=0).any())


@figure(LayerResult, "orbits", "Each bearing's orbit in plan, enlarged.", when=_has_plan)
def orbits(result: LayerResult, ax: Axes) -> str:
    plan, names = result.histories.plan, list(result.histories.laws)
    gaps = np.linalg.norm(plan[:, None] - plan, axis=2)
    spacing = np.median(np.where(gaps > 0, gaps, np.inf).min(axis=1))
    scale = float(f"{0.45 * spacing / max(result.peak_bearing_displacement or 0, 1e-6):.1g}")
    stride = math.ceil(len(plan) * len(result.histories.ticks) / _MOST_ORBIT_POINTS)
    for index, name in enumerate(names):
        orbit = plan[index] + scale * result.histories.displacement[::stride, index, :2]
        is_worst = name == result.worst_bearing
        ax.plot(*orbit.T, lw=1.4 if is_worst else 0.6, color="darkred" if is_worst else "C0")
    ax.plot(*plan.T, "k.", markersize=3)
    ax.plot([], [], color="C0", lw=0.7, label=f"displacement × {scale:g}")
    if result.stiffness_centre is not None:
        draw_plan(ax, names, plan, result.stiffness_centre)
    peak = quantity(result.peak_bearing_displacement, "mm")
    return f"{result.worst_bearing}, drawn thicker, moves furthest: {peak}."


@figure(CyclicLoadResult, "layer-loop", "The load against the mass centre's displacement along it.")
def layer_loop(result: CyclicLoadResult, ax: Axes) -> str:
    ax.plot(1e3 * result.history["displacement"], result.history["force"] / 1e3)
    ax.set(xlabel="displacement (mm)", ylabel="load (kN)")
    load = quantity(result.history["force"].abs().max(), "kN")
    return f"It moves up to {quantity(result.peak_displacement, 'mm')}, under loads of up to {load}."


@figure(LayerResult, "loops", "The loops of the bearing that moves furthest.", when=_has_bearings)
def loops(result: LayerResult, ax: Axes) -> str:
    draw_loops(ax, result.bearing_history())
    own = result.bearings.set_index("name").loc[result.worst_bearing]
    shear, energy = quantity(own["peak_shear"], "kN"), quantity(own["energy"], "kJ")
    return f"{result.worst_bearing} reaches a shear of {shear}, and dissipates {energy}."


@figure(LayerResult, "history", "The displacement of the bearing that moves furthest.", when=_has_bearings)
def history(result: LayerResult, ax: Axes) -> str:
    moved, ticks = result.bearing_history(), result.histories.ticks
    x, y = 1e3 * moved["displacement_x"], 1e3 * moved["displacement_y"]
    ax.plot(ticks, np.hypot(x, y), color="0.8", lw=2.5, label="resultant")
    ax.plot(ticks, x, lw=0.9, label="along x")
    ax.plot(ticks, y, "--", lw=0.9, label="along y")
    ax.set(xlabel=_CLOCKS[result.histories.clock], ylabel="displacement (mm)")
    ax.legend()
    unit = "s" if result.histories.clock == "time" else ""
    peak = peak_in_words(np.hypot(x, y) / 1e3, "mm", ticks, unit)
    return f"{result.worst_bearing} reaches {peak}{'' if unit else ' cycles'}."


@figure(TimeHistoryResult, "roof", "The roof's displacement relative to the ground.", when=_has_storeys)
def roof(result: TimeHistoryResult, ax: Axes) -> str:
    for axis, dashes in _AXES:
        moved = 1e3 * result.history[f"roof_displacement_{axis}"]
        ax.plot(result.history["time"], moved, dashes, lw=0.9, label=f"along {axis}")
    ax.set(xlabel=_CLOCKS["time"], ylabel="displacement (mm)")
    ax.legend()
    return f"The resultant reaches {quantity(result.peak_roof_displacement, 'mm')}."


@figure(LayerResult, "eccentricity", "The eccentricity, from the tangent stiffness.", when=_has_plan)
def eccentricity(result: LayerResult, ax: Axes) -> str:
    if (course := result.stiffness_history) is not None:
        for axis, dashes in _AXES:
            ax.plot(
                result.histories.ticks,
                course[f"eccentricity_{axis}"].round(9),
                dashes,
                lw=0.8,
                label=f"along {axis}",
            )
    ax.set(xlabel=_CLOCKS[result.histories.clock], ylabel="centre of stiffness from mass centre (m)")
    ax.legend()
    if course is None:
        return ""
    largest = np.hypot(course["eccentricity_x"], course["eccentricity_y"]).max()
    return f"It is at most {quantity(round(largest, 6), 'm')}."


def _profile(result: TimeHistoryResult, ax: Axes, column: str, label: str, unit: str) -> str:
    scale, heights = 1 / si_factor(unit), result.floors["height"]
    finding = f"The largest is {peak_in_words(result.floors[column], unit, heights, 'm')} above the base."
    ax.plot(scale * result.floors[column], result.floors["height"], "o-", label="as modelled")
    if (twin := result.fixed_base) is not None:
        ax.plot(scale * twin[column], twin["height"], "s--", label="fixed base")
        ax.legend()
        finding += f" On a fixed base it is {quantity(twin[column].max(), unit)}."
    ax.set(xlabel=f"{label} ({unit})", ylabel="height (m)")
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
    return finding


@figure(
    TimeHistoryResult,
    "drift",
    "The peak drift of the storey under each floor.",
    when=_has_storeys,
    points=lambda result: int(result.floors["peak_drift_ratio"].count()),
)
def drifts(result: TimeHistoryResult, ax: Axes) -> str:
    return _profile(result, ax, "peak_drift_ratio", "drift ratio", "%")


@figure(
    TimeHistoryResult,
    "acceleration",
    "Each floor's peak absolute acceleration.",
    when=_has_storeys,
    points=lambda result: len(result.floors),
)
def accelerations(result: TimeHistoryResult, ax: Axes) -> str:
    return _profile(result, ax, "peak_acceleration", "acceleration", "g")


@figure(TimeHistoryResult, "energy", "The energy put in by the ground, and where it goes.")
def energy(result: TimeHistoryResult, ax: Axes) -> str:
    history = result.history
    terms = [
        t for t in ("bearings", "damping", "remainder", "structure", "kinetic") if f"{t}_energy" in history
    ]
    terms = [term for term in terms if history[f"{term}_energy"].any()]
    if terms:
        ax.stackplot(
            history["time"], *(history[f"{t}_energy"] / 1e3 for t in terms), labels=terms, colors=_SHADES
        )
    ax.plot(history["time"], history["input_energy"] / 1e3, "k", lw=0.8, label="input")
    ax.set(xlabel=_CLOCKS["time"], ylabel="energy (kJ)")
    ax.legend(loc="lower right")
    total, taken = (quantity(history[f"{term}_energy"].iloc[-1], "kJ") for term in ("input", "bearings"))
    return f"By the end {total} has gone in" + (
        f", and {taken} of it into the bearings." if "bearings" in terms else "."
    )
