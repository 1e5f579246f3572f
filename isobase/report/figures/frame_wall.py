"""A frame-wall building, drawn."""

import numpy as np
from matplotlib.axes import Axes

from isobase.models import FrameWall
from isobase.report.drawing import legend_beside
from isobase.report.registry import figure


@figure(
    FrameWall,
    "elevation",
    "The wall and the frame, each drawn wider where it is stiffer. Widths are not to scale.",
)
def _elevation(model: FrameWall, ax: Axes) -> str:
    storeys = model.storey_properties()
    floors = storeys.floor_heights
    unit = floors[-1] / 8
    widths = unit * np.cbrt(storeys.wall_bending / storeys.wall_bending.max())
    ax.bar(0, storeys.height, widths, floors[:-1], color="0.75", edgecolor="0.4", linewidth=0.5, label="wall")
    columns = unit * np.array([1.5, 2.75, 4.0])
    if has_frame := storeys.frame_shear.any():
        weights = 2.5 * np.sqrt(storeys.frame_shear / storeys.frame_shear.max())
        for x in columns:
            ax.vlines([x] * model.storeys, floors[:-1], floors[1:], "C0", linewidths=weights)
        ax.hlines(floors[1:], columns[0], columns[-1], "C0", label="frame")
        ax.hlines(floors[1:], widths / 2, columns[0], "0.4", ":", label="ties")
    span, ground = (-unit, columns[-1] + unit / 2 if has_frame else unit), 0.0
    if model.bearing is not None:
        ground, places = -unit / 4, np.linspace(*span, min(model.bearing_count, 5) + 2)[1:-1]
        ax.hlines(0.0, *span, "0.3", linewidth=2)
        ax.bar(places, -ground, unit / 3, ground, color="C3", label=f"bearings: {model.bearing_count}")
    ax.hlines(ground, span[0] - unit / 2, span[1] + unit / 2, "k", linewidth=2)
    ax.set(ylabel="height (m)", xticks=[], aspect="equal", ylim=(ground - unit / 4, floors[-1] + unit / 4))
    ax.grid(visible=False)
    ax.spines["bottom"].set_visible(False)
    where = "" if storeys.is_uniform else " at the base"
    title = f"ψ = {model.psi:.4g}, φ = {model.phi:.4g}{where}"
    legend_beside(ax, title)
    base = "a fixed base" if model.bearing is None else f"{model.bearing_count} bearings"
    return f"It is {floors[-1]:.3g} m high, on {base}."
