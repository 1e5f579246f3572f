"""Figures as PNG images, drawn without pyplot and whatever the user's matplotlib settings are."""

import io
import threading
import warnings
from dataclasses import dataclass

import matplotlib.figure
import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg

from isobase.errors import IsobaseError
from isobase.report.registry import Figure, registered_for
from isobase.report.style import house_style, literal_text

_DOTS_PER_INCH = 150
_FEWEST_POINTS = 3
_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


@dataclass(frozen=True)
class Picture:
    """`png` is None if the figure could not be drawn, and then `note` says why."""

    name: str
    caption: str
    png: bytes | None
    note: str = ""
    leads: bool = False


def pictures_of(subject: object) -> list[Picture]:
    with _drawing, matplotlib.style.context(["default", house_style()]):
        return [picture for figure in registered_for(subject) if (picture := _picture(subject, figure))]


def _picture(subject: object, figure: Figure) -> Picture | None:
    image = io.BytesIO()
    try:
        if not figure.applies(subject) or (figure.points and figure.points(subject) < _FEWEST_POINTS):
            return None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            canvas = matplotlib.figure.Figure(layout="compressed", dpi=_DOTS_PER_INCH)
            with literal_text(canvas):
                finding = figure.draw(subject, canvas.add_subplot(projection=figure.projection))
            # savefig would draw it twice.
            FigureCanvasAgg(canvas).print_png(image)  # type: ignore[no-untyped-call]
    except IsobaseError as error:  # a reopened result may lack the data
        return Picture(figure.name, figure.caption, None, f"The figure '{figure.name}' is left out: {error}")
    except Exception as error:  # whatever went wrong, the rest of the report is still worth having
        note = f"The figure '{figure.name}' could not be drawn ({type(error).__name__}: {error})."
        return Picture(figure.name, figure.caption, None, note)
    lacks_glyphs = any("missing from" in str(each.message) for each in caught)
    note = "Some characters show as boxes: install a font that has them, such as Noto Sans CJK."
    caption = f"{figure.caption} {finding}" if isinstance(finding, str) else figure.caption
    return Picture(figure.name, caption.strip(), image.getvalue(), note if lacks_glyphs else "", figure.leads)
