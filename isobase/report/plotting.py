"""Draws a registered figure."""

import matplotlib
from matplotlib.axes import Axes

from isobase.analyses import Result
from isobase.errors import InputError
from isobase.report.registry import figures_of
from isobase.report.stored.view import view_of
from isobase.report.style import house_style, literal_text


def plot(subject: object, figure: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a model's or result's main figure, or the one named, and return the axes.

    New axes have the report's style. Axes that are given keep their own.
    """
    subject = view_of(subject) if isinstance(subject, Result) else subject
    figures = {each.name: each for each in figures_of(subject)}
    if not figures:
        raise InputError(f"this {type(subject).__name__} has nothing to plot")
    chosen = figures.get(next(iter(figures)) if figure is None else figure)
    if chosen is None:
        raise InputError(f"no figure '{figure}' here; there are: {', '.join(figures)}")
    if ax is None:
        import matplotlib.pyplot as plt

        # Choosing a backend changes settings, which must not be undone along with the style.
        canvas = plt.figure(figsize=house_style()["figure.figsize"], layout="compressed")
        with matplotlib.rc_context(house_style()):
            return plot(subject, chosen.name, ax=canvas.add_subplot(projection=chosen.projection))
    if chosen.projection not in (None, ax.name):
        raise InputError(f"the figure '{chosen.name}' needs axes made with projection='{chosen.projection}'")
    with literal_text(ax.figure):
        chosen.draw(subject, ax)
    return ax
