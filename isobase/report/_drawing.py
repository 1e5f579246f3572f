"""What the figures of several methods draw alike."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from isobase._arrays import Array
from isobase.postproc._stiffness_centre import StiffnessCentre

_MOST_NAMES = 60


def draw_plan(ax: Axes, names: Sequence[str], plan: Array, centre: StiffnessCentre) -> None:
    """The bearings' names, the two centres and the axes of a plan."""
    if len(names) <= _MOST_NAMES:
        for name, place in zip(names, plan, strict=True):
            label = ax.annotate(name, tuple(place), xytext=(7, 7), textcoords="offset points", size="small")
            label.set_path_effects([withStroke(linewidth=3, foreground="white")])
    mass_centre = centre.x - centre.eccentricity_x, centre.y - centre.eccentricity_y
    ax.plot(*mass_centre, "k+", markersize=12, label="mass centre")
    ax.plot(centre.x, centre.y, "x", color="C1", markersize=8, label="centre of stiffness")
    ax.set(xlabel="x (m)", ylabel="y (m)")
    border = 0.08 * np.ptp(plan, axis=0).max()
    ax.update_datalim([plan.min(axis=0) - border, plan.max(axis=0) + border])
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=3, frameon=False)


def legend_beside(ax: Axes, title: str | None = None) -> None:
    ax.legend(title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
