"""Isolation layers, shear buildings and single bearings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.patheffects import withStroke

from isobase._arrays import Array
from isobase.models import IsolationLayer, ShearBuilding, SingleBearing
from isobase.models._layout import plan_of
from isobase.postproc._stiffness_centre import StiffnessCentre
from isobase.reference.layer import Bearings, follow_path
from isobase.report._registry import figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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


@figure(IsolationLayer, "plan", "The bearings in plan. A circle's area follows the elastic stiffness.")
def layer_plan(layer: IsolationLayer, ax: Axes) -> None:
    bearings = layer.named_bearings()
    plan, k1 = plan_of(list(bearings.values())), np.array([each.k1 for each in bearings.values()])
    areas = min(110, 6000 / len(k1)) * k1 / k1.max()
    ax.scatter(plan[:, 0], plan[:, 1], s=areas, facecolor="white", edgecolor="C0")
    draw_plan(ax, list(bearings), plan, layer.stiffness_centre)


@figure(ShearBuilding, "plan", "The bearings in plan.", when=lambda building: not building.fixed_base)
def building_plan(building: ShearBuilding, ax: Axes) -> None:
    layer_plan(building.layer, ax)


@figure(ShearBuilding, "modes", "The first two modes in which x moves most, with the bearings elastic.")
def building_modes(building: ShearBuilding, ax: Axes) -> None:
    matrices = building.linear_matrices()
    scale = 1 / np.sqrt(np.diag(matrices.mass))
    squares, shapes = np.linalg.eigh(matrices.stiffness * np.outer(scale, scale))
    along_x = [floor["x"] for floor in matrices.freedoms.values()]
    ground = [0.0] * building.fixed_base
    drawn: list[float] = []
    for square, shape in zip(squares, shapes.T, strict=True):
        # Modes of one period mix x with y at will, so each period is drawn once.
        if len(drawn) < 2 and (shape[along_x] ** 2).sum() > 0.3 and not np.isclose(drawn, square).any():
            sway = (scale * shape)[along_x]
            ax.plot(
                [*ground, *sway / sway[np.abs(sway).argmax()]], [*ground, *matrices.heights.values()],
                "o-", label=f"{2 * np.pi / np.sqrt(square):.3g} s",
            )  # fmt: skip
            drawn.append(square)
    ax.axvline(0, color="0.6", linewidth=0.8)
    ax.set(xlabel="mode shape along x", ylabel="height (m)")
    ax.legend(title="period")


@figure(SingleBearing, "law", "The bearing's law along x.", when=lambda model: model.bearing is not None)
def bearing_law(model: SingleBearing, ax: Axes) -> None:
    (bearing,) = model.named_bearings().values()
    reach = bearing.rubber_thickness or (0.1 if bearing.is_linear else 10 * bearing.yield_radius / bearing.k1)
    path = np.outer(reach * np.sin(np.linspace(0, 2.5 * np.pi, 1001)), (1, 0))
    ax.plot(1e3 * path[:, 0], follow_path(Bearings.of([bearing]), path).bearing_force[:, 0, 0] / 1e3)
    ax.set(xlabel="displacement (mm)", ylabel="shear (kN)")
