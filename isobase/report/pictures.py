"""Figures as PNG images, drawn without pyplot and whatever the user's matplotlib settings are."""

import io
import threading
import warnings
from dataclasses import dataclass

import matplotlib.figure
import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg

from isobase.report.registry import Figure, registered_for
from isobase.report.style import house_style, literal_text

_DOTS_PER_INCH = 150
_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


@dataclass(frozen=True)
class Picture:
    """`png` is None if the figure could not be drawn, and then `note` says why."""

    name: str
    caption: str
    png: bytes | None
    note: str = ""


def pictures_of(subject: object) -> list[Picture]:
    with _drawing, matplotlib.style.context(["default", house_style()]):
        return [picture for figure in registered_for(subject) if (picture := _picture(subject, figure))]


def _picture(subject: object, figure: Figure) -> Picture | None:
    image = io.BytesIO()
    try:
        if not figure.applies(subject):
            return None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            canvas = matplotlib.figure.Figure(layout="compressed", dpi=_DOTS_PER_INCH)
            with literal_text(canvas):
                figure.draw(subject, canvas.add_subplot(projection=figure.projection))
            # savefig would draw it twice.
            FigureCanvasAgg(canvas).print_png(image)  # type: ignore[no-untyped-call]
    except Exception as error:  # whatever went wrong, the rest of the report is still worth having
        note = f"The figure '{figure.name}' could not be drawn ({type(error).__name__}: {error})."
        return Picture(figure.name, figure.caption, None, note)
    lacks_glyphs = any("missing from" in str(each.message) for each in caught)
    note = "Some characters show as boxes: install a font that has them, such as Noto Sans CJK."
    return Picture(figure.name, figure.caption, image.getvalue(), note if lacks_glyphs else "")
