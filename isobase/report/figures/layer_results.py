"""Cyclic loads and time histories."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from isobase._core import pd
from isobase.analyses.cyclic.cyclic_load import CyclicLoadResult
from isobase.analyses.response.layer_result import LayerResult
from isobase.analyses.seismic.time_history_result import TimeHistoryResult
from isobase.report.drawing import draw_plan
from isobase.report.registry import figure, has
from isobase.units import g

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CLOCKS = {"time": "time (s)", "cycle": "cycles"}
_MOST_ORBIT_POINTS = 200_000


def draw_loops(ax: Axes, history: pd.DataFrame) -> None:
    """One bearing's shear against its displacement, along x and along y."""
    for axis in "xy":
        ax.plot(
            1e3 * history[f"displacement_{axis}"],
            history[f"shear_{axis}"] / 1e3,
            lw=0.9,
            label=f"along {axis}",
        )
    ax.set(xlabel="displacement (mm)", ylabel="shear (kN)")
    ax.legend(loc="upper left")


_has_bearings, _has_storeys = has("worst_bearing"), has("peak_drift_ratio")


def _has_plan(result: LayerResult) -> bool:
    return _has_bearings(result) and bool(np.ptp(result.histories.plan, axis=0).any())


@figure(LayerResult, "orbits", "Each bearing's orbit in plan, enlarged. The worst is red.", when=_has_plan)
def orbits(result: LayerResult, ax: Axes) -> None:
    plan, names = result.histories.plan, list(result.histories.laws)
    gaps = np.linalg.norm(plan[:, None] - plan, axis=2)
    spacing = np.median(np.where(gaps > 0, gaps, np.inf).min(axis=1))
    scale = float(f"{0.45 * spacing / max(result.peak_bearing_displacement or 0, 1e-6):.1g}")
    stride = math.ceil(len(plan) * len(result.histories.ticks) / _MOST_ORBIT_POINTS)
    for index, name in enumerate(names):
        orbit = plan[index] + scale * result.histories.displacement[::stride, index, :2]
        ax.plot(*orbit.T, lw=0.7, color="C3" if name == result.worst_bearing else "C0")
    ax.plot(*plan.T, "k.", markersize=3)
    ax.plot([], [], color="C0", lw=0.7, label=f"displacement × {scale:g}")
    if result.stiffness_centre is not None:
        draw_plan(ax, names, plan, result.stiffness_centre)


@figure(CyclicLoadResult, "layer-loop", "The load against the mass centre's displacement along it.")
def layer_loop(result: CyclicLoadResult, ax: Axes) -> None:
    ax.plot(1e3 * result.history["displacement"], result.history["force"] / 1e3)
    ax.set(xlabel="displacement (mm)", ylabel="load (kN)")


@figure(LayerResult, "loops", "The loops of the bearing that moves furthest.", when=_has_bearings)
def loops(result: LayerResult, ax: Axes) -> None:
    draw_loops(ax, result.bearing_history())


@figure(LayerResult, "history", "The displacement of the bearing that moves furthest.", when=_has_bearings)
def history(result: LayerResult, ax: Axes) -> None:
    moved, ticks = result.bearing_history(), result.histories.ticks
    x, y = 1e3 * moved["displacement_x"], 1e3 * moved["displacement_y"]
    ax.plot(ticks, np.hypot(x, y), color="0.7", lw=2, label="resultant")
    ax.plot(ticks, x, lw=0.9, label="along x")
    ax.plot(ticks, y, lw=0.9, label="along y")
    ax.set(xlabel=_CLOCKS[result.histories.clock], ylabel="displacement (mm)")
    ax.legend()


@figure(TimeHistoryResult, "roof", "The roof's displacement relative to the ground.", when=_has_storeys)
def roof(result: TimeHistoryResult, ax: Axes) -> None:
    for axis in "xy":
        moved = 1e3 * result.history[f"roof_displacement_{axis}"]
        ax.plot(result.history["time"], moved, lw=0.9, label=f"along {axis}")
    ax.set(xlabel=_CLOCKS["time"], ylabel="displacement (mm)")
    ax.legend()


@figure(LayerResult, "eccentricity", "The eccentricity, from the tangent stiffness.", when=_has_plan)
def eccentricity(result: LayerResult, ax: Axes) -> None:
    if (course := result.stiffness_history) is not None:
        for axis in "xy":
            ax.plot(
                result.histories.ticks,
                course[f"eccentricity_{axis}"].round(9),
                lw=0.8,
                label=f"along {axis}",
            )
    ax.set(xlabel=_CLOCKS[result.histories.clock], ylabel="centre of stiffness from mass centre (m)")
    ax.legend()


def _profile(result: TimeHistoryResult, ax: Axes, column: str, scale: float, label: str) -> None:
    ax.plot(scale * result.floors[column], result.floors["height"], "o-", label="as modelled")
    if (twin := result.fixed_base) is not None:
        ax.plot(scale * twin[column], twin["height"], "s--", label="fixed base")
        ax.legend()
    ax.set(xlabel=label, ylabel="height (m)")
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])


@figure(TimeHistoryResult, "drift", "The peak drift of the storey under each floor.", when=_has_storeys)
def drifts(result: TimeHistoryResult, ax: Axes) -> None:
    _profile(result, ax, "peak_drift_ratio", 100, "drift ratio (%)")


@figure(TimeHistoryResult, "acceleration", "Each floor's peak absolute acceleration.", when=_has_storeys)
def accelerations(result: TimeHistoryResult, ax: Axes) -> None:
    _profile(result, ax, "peak_acceleration", 1 / g, "acceleration (g)")


@figure(TimeHistoryResult, "energy", "The energy put in by the ground, and where it goes.")
def energy(result: TimeHistoryResult, ax: Axes) -> None:
    history = result.history
    terms = [
        t for t in ("bearings", "damping", "remainder", "structure", "kinetic") if f"{t}_energy" in history
    ]
    terms = [term for term in terms if history[f"{term}_energy"].any()]
    if terms:
        ax.stackplot(history["time"], *(history[f"{t}_energy"] / 1e3 for t in terms), labels=terms, alpha=0.7)
    ax.plot(history["time"], history["input_energy"] / 1e3, "k", lw=0.8, label="input")
    ax.set(xlabel=_CLOCKS["time"], ylabel="energy (kJ)")
    ax.legend(loc="lower right")
