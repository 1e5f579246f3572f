"""What the figures of several methods draw alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator

from isobase._core import Array
from isobase.models import DamperPlacement
from isobase.postproc.bearings.stiffness_centre import StiffnessCentre
from isobase.report.formatting import quantity

DASHES: tuple[Any, ...] = ("-", "--", ":", "-.", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 3)), (0, (2, 3)))
MARKERS = "os^Dv<>PXh"  # with the dashes, they tell lines apart in black and white
_MOST_NAMES = 60
_DAMPER_LENGTH = 0.05  # on each side, as a share of the plan
_LEAST_SPREAD = 0.3  # of a colour scale, as a share of its greatest value


def draw_plan(ax: Axes, names: Sequence[str], plan: Array, centre: StiffnessCentre) -> None:
    """The bearings' names, the two centres and the axes of a plan."""
    if len(names) <= _MOST_NAMES:
        for name, place in zip(names, plan, strict=True):
            label = ax.annotate(name, tuple(place), xytext=(7, 7), textcoords="offset points", size="small")
            label.set_path_effects([withStroke(linewidth=3, foreground="white")])
    mass_centre = centre.x - centre.eccentricity_x, centre.y - centre.eccentricity_y
    ax.plot(*mass_centre, "k+", markersize=12, label="mass centre")
    ax.plot(centre.x, centre.y, "x", color="C1", markersize=8, label="centre of elastic stiffness")
    frame_plan(ax, plan)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=3, frameon=False)


def draw_dampers(ax: Axes, dampers: Sequence[DamperPlacement], plan: Array) -> Line2D:
    """Each as a bar along its direction, through its place."""
    reach = _DAMPER_LENGTH * max(np.ptp(plan, axis=0).max(), 1.0)
    ends = np.array([[-1.0], [1.0], [np.nan]])
    bars = np.vstack([(each.x, each.y) + ends * reach * each.axis for each in dampers])
    (line,) = ax.plot(*bars.T, color="darkorange", linewidth=5, solid_capstyle="butt", zorder=0.9)
    return line


def draw_coloured_plan(
    ax: Axes, rows: Any, column: str, label: str, *, scale: float = 1.0, colours: str = "viridis"
) -> None:
    """Bearings in plan, each with its name and its value in `column`."""
    values = rows[column] * scale
    # A scale stretched over a small spread would make nearly equal bearings look far apart.
    padding = max(_LEAST_SPREAD * values.abs().max() - np.ptp(values), 0.0) / 2
    dots = ax.scatter(
        rows["x"],
        rows["y"],
        c=values,
        vmin=values.min() - padding,
        vmax=values.max() + padding,
        s=min(260, 9000 / len(rows)),
        cmap=colours,
        edgecolor="0.3",
    )
    ax.figure.colorbar(dots, ax=ax, label=label)
    if len(rows) <= _MOST_NAMES:
        for name, x, y, value in zip(rows["name"], rows["x"], rows["y"], values, strict=True):
            text = f"{name}  {value:.0f}" if abs(value) >= 100 else f"{name}  {value:.3g}"
            label_bearing(ax, text, x, y, 11)
    frame_plan(ax, rows[["x", "y"]].to_numpy())


def draw_utilisation_plan(ax: Axes, rows: Any) -> None:
    """Each bearing's utilisation in buckling and in rupture, or else of its displacement capacity. One with
    neither the first nor the last has no colour.
    """
    rows = rows if "sliding" in rows else rows.assign(sliding=np.nan)
    size, remaining = min(260, 9000 / len(rows)), rows[~rows["lost"]]
    is_known = remaining["buckling"].notna() | remaining["sliding"].notna()
    known, unknown, lost = remaining[is_known], remaining[~is_known], rows[rows["lost"]]
    if len(known):
        larger = known[["buckling", "rupture", "sliding"]].max(axis=1)
        dots = ax.scatter(
            known["x"], known["y"], size, larger, vmin=0, vmax=1, cmap="YlOrRd", edgecolor="0.3"
        )
        ax.figure.colorbar(
            dots, ax=ax, label="utilisation", extend="max" if larger.max() > 1.005 else "neither"
        )
    if len(unknown):
        ax.scatter(
            unknown["x"],
            unknown["y"],
            size,
            "none",
            marker="s",
            edgecolor="0.3",
            label="buckling not watched"
            if rows["buckling"].count() or not rows["sliding"].count()
            else "not watched",
        )
    if len(lost):
        ax.scatter(lost["x"], lost["y"], size / 2, "0.15", marker="x", label="lost")
    for row in rows.to_dict("records") if len(rows) <= _MOST_NAMES else ():
        values = " / ".join(
            "–" if np.isnan(row[key]) else f"{row[key]:.2f}" for key in ("buckling", "rupture")
        )
        values = values if np.isnan(row["sliding"]) else f"slides {row['sliding']:.2f}"
        for text, rise in ((row["name"], 11), ("" if row["lost"] else values, -17)):
            label_bearing(ax, text, row["x"], row["y"], rise)
    if len(unknown) or len(lost):
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=2, frameon=False, markerscale=0.6)
    frame_plan(ax, rows[["x", "y"]].to_numpy())


def label_bearing(ax: Axes, text: str, x: float, y: float, rise: float) -> None:
    """The plan's border has room for it, so the layout need not measure it, which is slow."""
    ax.annotate(
        text, (x, y), xytext=(0, rise), textcoords="offset points", ha="center", size="small", in_layout=False
    )


def frame_plan(ax: Axes, plan: Array) -> None:
    ax.set(xlabel="x (m)", ylabel="y (m)")
    border = 0.12 * max(np.ptp(plan, axis=0).max(), 1.0)
    ax.update_datalim([plan.min(axis=0) - border, plan.max(axis=0) + border])
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")


def peak_in_words(values: Any, unit: str, along: Any, along_unit: str) -> str:
    """The largest size of SI values, and where it is: "12.3 mm, at 4.5 s"."""
    at = int(np.nanargmax(np.abs(np.asarray(values, dtype=float))))
    return f"{quantity(abs(np.asarray(values)[at]), unit)}, at {quantity(np.asarray(along)[at], along_unit)}"


def plain_log_ticks(axis: Axis, low: float, high: float) -> None:
    decades = np.log10(high / low)
    ticks = (1, 1.5, 2, 3, 4, 5, 7) if decades < 1.5 else (1, 2, 5) if decades < 3 else (1,)
    axis.set_major_locator(LogLocator(subs=ticks))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


def legend_beside(ax: Axes, title: str | None = None) -> None:
    ax.legend(title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
