"""Draws a registered figure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from isobase.errors import InputError
from isobase.report._registry import figures_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(subject: object, figure: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a model's or result's main figure, or the one named, and return the axes."""
    figures = {each.name: each for each in figures_of(subject)}
    chosen = figures.get(figure or next(iter(figures), ""))
    if chosen is None:
        raise InputError(f"no figure '{figure}' here; there are: {', '.join(figures) or 'none'}")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(layout="constrained").add_subplot(projection=chosen.projection)
    chosen.draw(subject, ax)
    return ax
