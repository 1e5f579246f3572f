"""Isolation layers, shear buildings and single bearings."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from isobase.models import IsolationLayer, ShearBuilding, SingleBearing
from isobase.models.bearings.layout import plan_of
from isobase.reference.layer import Bearings, follow_path
from isobase.report.drawing import draw_plan
from isobase.report.registry import figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
