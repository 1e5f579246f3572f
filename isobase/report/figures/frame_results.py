"""Gravity, modes, pushover, removal, IDA and pushdown."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from isobase.analyses.collapse.bearing_removal import BearingRemovalResult
from isobase.analyses.collapse.pushdown import PushdownResult
from isobase.analyses.collapse.pushover import PushoverResult
from isobase.analyses.collapse.vertical_ida import VerticalIDAResult
from isobase.analyses.gravity import GravityResult
from isobase.analyses.modes import ModesResult
from isobase.report.drawing import draw_coloured_plan, draw_utilisation_plan
from isobase.report.figures.frame import draw_deformed
from isobase.report.registry import figure, has

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LIMIT_LINE: dict[str, Any] = {"color": "0.4", "linestyle": "--", "linewidth": 1}


@figure(GravityResult, "reactions", "What each bearing carries.")
def reactions(result: GravityResult, ax: Axes) -> None:
    draw_coloured_plan(ax, result.reactions, "reaction", "reaction (kN)", scale=1e-3)


@figure(
    ModesResult, "modes", "The floors' mean translation in each mode, along the axis on which they move most."
)
def mode_shapes(result: ModesResult, ax: Axes) -> None:
    for number, period in enumerate(result.periods[:6], start=1):
        shape = result.shapes[result.shapes["mode"] == number]
        reach = shape[["x", "y", "z"]].abs().max()
        axis = str(reach.idxmax())
        moves = f"along {axis}" if reach.max() > 0.2 else "twist or local"
        ax.plot(shape[axis], shape["height"], "o-", markersize=3, label=f"{number}: {period:.3g} s, {moves}")
    ax.set(xlabel="displacement (largest = 1)", ylabel="height (m)")
    ax.legend()


@figure(PushoverResult, "capacity", "Base shear against displacement.", when=has("curve"))
def capacity_curve(result: PushoverResult, ax: Axes) -> None:
    assert result.curve is not None
    for where in ("roof", "isolator"):
        ax.plot(
            result.curve[f"{where}_displacement"] * 1e3, result.curve["base_shear"] / 1e3, ".-", label=where
        )
    ax.set(xlabel="displacement (mm)", ylabel="base shear (kN)")
    ax.legend()


@figure(PushoverResult, "floors", "Floor displacements at the last peak.", when=has("floors"))
def floor_displacements(result: PushoverResult, ax: Axes) -> None:
    assert result.floors is not None
    compared = [name for name in result.floors.columns if name == "time_history" or name.endswith("_pattern")]
    for name in compared or ["displacement"]:
        ax.plot(
            result.floors[name] * 1e3,
            result.floors["height"],
            "o-",
            markersize=3,
            label=name.replace("_", " "),
        )
    ax.set(xlabel="displacement (mm)", ylabel="height (m)")
    ax.legend()


@figure(
    BearingRemovalResult,
    "drop",
    "The drop above each lost bearing. With shortcuts, the steps after the rebound may skip its bounce.",
    when=has("history"),
)
def drop_history(result: BearingRemovalResult, ax: Axes) -> None:
    assert result.history is not None
    for name in result.lost:
        ax.plot(result.history["time"], result.history[f"drop_{name}"] * 1e3, label=name)
    if result.drop_limit:
        ax.axhline(result.drop_limit * 1e3, label="limit", **LIMIT_LINE)
    ax.set(xlabel="time from the loss (s)", ylabel="drop (mm)", ylim=(0, None))
    ax.legend()


@figure(
    VerticalIDAResult,
    "ida",
    "The vertical IDA curve. A trial that collapsed is drawn where it was stopped.",
    when=has("curve"),
)
def ida_curve(result: VerticalIDAResult, ax: Axes) -> None:
    assert result.curve is not None
    curve = result.curve.dropna()
    for outcome, marker in (("stood", "C0o-"), ("collapsed", "C3X")):
        if len(points := curve[curve["outcome"] == outcome]):
            ax.plot(points["peak_drop"] * 1e3, points["load_factor"], marker, markersize=5, label=outcome)
    if result.drop_limit:
        ax.axvline(result.drop_limit * 1e3, label="drop limit", **LIMIT_LINE)
    if result.gravity_load_factor is not None:
        ax.axhline(
            result.gravity_load_factor,
            color="C3",
            linewidth=0.8,
            label=f"capacity {result.gravity_load_factor:.2f}",
        )
    ax.update_datalim([(0, 0)])  # so that the margins, a share of the range, clear both limit lines
    ax.autoscale_view()
    ax.set(xlabel="peak drop (mm)", ylabel="load factor on gravity", xlim=(0, None), ylim=(0, None))
    ax.legend(loc="lower right")


@figure(PushdownResult, "pushdown", "The static curve, and the sudden load that does the same work.")
def pushdown_curves(result: PushdownResult, ax: Axes) -> None:
    for column, label in (
        ("static_load_factor", "static"),
        ("dynamic_load_factor", "sudden, by the energy balance"),
    ):
        ax.plot(result.curve["drop"] * 1e3, result.curve[column], label=label)
    ax.axvline(result.drop_limit * 1e3, label="drop limit", **LIMIT_LINE)
    ax.set(xlabel="drop (mm)", ylabel="load factor on gravity")
    ax.legend()


def register_utilisation(subject: type, when: str) -> None:
    caption = (
        f"Each bearing's utilisation in buckling / rupture, {when}. The colour is the larger of the two."
    )

    @figure(subject, "utilisation", caption, when=has("bearing_utilisation"))
    def utilisation(result: Any, ax: Axes) -> None:
        draw_utilisation_plan(ax, result.bearing_utilisation)


register_utilisation(PushoverResult, "at its peak in the pushover")
register_utilisation(BearingRemovalResult, "at its peak in any stage")
register_utilisation(
    VerticalIDAResult, "at its peak in any stage, under the load that the frame just carries"
)


def register_deformed(subject: type, caption: str) -> None:
    @figure(subject, "deformed", caption, when=has("shape"), projection="3d")
    def deformed(result: Any, ax: Axes) -> None:
        draw_deformed(result.shape, ax)


register_deformed(BearingRemovalResult, "The frame at its peak drop.")
register_deformed(VerticalIDAResult, "The frame at its peak drop, in the trial nearest its capacity.")
register_deformed(PushdownResult, "The frame at the drop limit.")
