"""The house style of every figure."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.figure
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.text import Text

_INK = "#30363d"
# Tried in turn for characters that DejaVu Sans lacks, such as Chinese.
_FALLBACK_FONTS = (
    "Noto Sans CJK SC", "Noto Sans CJK JP", "Source Han Sans SC", "Microsoft YaHei", "SimHei", "PingFang SC",
    "Hiragino Sans GB", "Arial Unicode MS", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei", "Droid Sans Fallback",
)  # fmt: skip


@functools.cache
def house_style() -> dict[Any, Any]:
    installed = set(font_manager.get_font_names())
    return {
        "figure.figsize": (7.2, 4.2),
        "font.family": ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)],
        "font.size": 9.5,
        "text.color": _INK,
        "axes.edgecolor": "#8c959f",
        "axes.labelcolor": _INK,
        "axes.titlesize": "medium",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.formatter.useoffset": False,
        "grid.color": "#e6e9ed",
        "grid.linewidth": 0.6,
        "xtick.color": _INK,
        "ytick.color": _INK,
        "lines.linewidth": 1.3,
        "legend.fontsize": "small",
        "legend.edgecolor": "#d0d7de",
        "legend.framealpha": 0.9,
        "agg.path.chunksize": 20_000,
    }


@contextmanager
def literal_text(canvas: matplotlib.figure.FigureBase) -> Iterator[None]:
    """Text that is drawn within the block keeps its `$`, which matplotlib would take for mathematics."""
    before = {(text, text.get_text()) for text in canvas.findobj(Text)}
    yield
    for axes in canvas.findobj(Axes):
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_majorticklabels()  # they have no text until they are asked for
    for text in canvas.findobj(Text):
        written = text.get_text()
        is_power_of_ten = r"\mathdefault" in written
        if (text, written) not in before and "$" in written and not is_power_of_ten:
            text.set_parse_math(False)
