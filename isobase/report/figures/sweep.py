"""A sweep's responses against each swept key."""

from __future__ import annotations

import functools
import itertools

import numpy as np
from matplotlib.axes import Axes

from isobase._core import pd
from isobase._core.labels import capitalised, label
from isobase.analyses.sweep_result import SweepResult
from isobase.report.drawing import MARKERS
from isobase.report.formatting import quantity, swept_value, symbol
from isobase.report.registry import figure

_MOST_FIGURES = 24
_MOST_LINES = 10
_MOST_LABELS = 40
_LONGEST_LABEL = 32


def _keys(result: SweepResult) -> list[str]:
    """Those that vary, with the numbers first. A case's name counts only if there is nothing else."""
    varying = [key for key in result.swept if result.table[key].nunique(dropna=False) > 1]
    keys = [key for key in varying if "." in key] or varying[:1] or list(result.swept[:1])
    numeric = [key for key in keys if _is_number(result.table[key])]
    return [*numeric, *(key for key in keys if key not in numeric)]


def _pairs(result: SweepResult) -> list[tuple[str, str]]:
    return list(itertools.product(result.responses, _keys(result)))


def _is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "if" and bool(column.notna().all())


def _numbers(result: SweepResult, column: str) -> tuple[pd.Series[float], str]:
    values, unit = result.in_shown_unit(column)
    return values, f"{label(column)} ({symbol(unit)})" if unit else label(column)


def _text(result: SweepResult, key: str, value: object) -> str:
    unit = result.table.attrs["units"].get(key, "")
    text = quantity(swept_value(value) if "." in key else value, unit, 4)
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[:half]}…{text[1 - half :]}"


def _positions(result: SweepResult, key: str, ax: Axes) -> pd.Series[float]:
    """Where each case lies along the horizontal axis, which this also labels."""
    column = result.table[key]
    if _is_number(column):
        positions, heading = _numbers(result, key)
        if column.dtype.kind == "i":
            ax.locator_params(axis="x", integer=True)
        ax.set_xlabel(heading)
        return positions
    codes, names = pd.factorize(column, use_na_sentinel=False)
    if len(names) > _MOST_LABELS:
        ax.set_xlabel(f"{label(key)}, numbered in the order of the table")
    else:
        labels = [_text(result, key, name) for name in names]
        slanted = sum(map(len, labels)) > 60
        ax.set_xticks(
            range(1, len(names) + 1), labels, rotation=35 * slanted, ha="right" if slanted else "center"
        )
        ax.set_xlim(0.5, len(names) + 0.5)
        ax.set_xlabel(label(key))
    return pd.Series(codes + 1.0, index=column.index)


def _draw(number: int, result: SweepResult, ax: Axes) -> str:
    response, key = _pairs(result)[number]
    table, others = result.table, [other for other in _keys(result) if other != key]
    values, axis_label = _numbers(result, response)
    done = table["status"] == "done"
    points = pd.DataFrame({"x": _positions(result, key, ax), "y": values.where(done)})
    joined = "-" if _is_number(table[key]) else "none"
    families = table.groupby(others or np.zeros(len(table)), sort=False, dropna=False).ngroup()
    if (
        families.nunique() <= min(_MOST_LINES, len(table) / 2)
        and not points.assign(y=families).duplicated().any()
    ):
        for index, (_, family) in enumerate(points.sort_values("x").groupby(families)):
            name = ", ".join(_text(result, other, table[other][family.index[0]]) for other in others)
            # The space keeps a name that starts with an underscore in the legend.
            ax.plot(
                family["x"],
                family["y"],
                marker=MARKERS[index],
                markersize=4,
                linestyle=joined,
                label=name and f" {name}",
            )
        heading = "\n".join(map(label, others))
    else:
        ax.plot(points["x"], points["y"], "o", markersize=3.5, alpha=0.6)
        if points["x"].nunique() <= len(points) / 2:
            median = points.groupby("x")["y"].median()
            ax.plot(
                median.index, median, color="C1", marker="D", markersize=4, linestyle=joined, label="median"
            )
        heading = ""
    if not done.all():
        failed = points["x"][~done]
        on_axis = ax.get_xaxis_transform()  # so that no mark can be read as a value
        ax.plot(failed, np.zeros(len(failed)), "xC3", transform=on_axis, clip_on=False, label="failed")
    ax.set_ylabel(axis_label)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(title=heading, title_fontsize="small", loc="upper left", bbox_to_anchor=(1.01, 1))
    unit, found = table.attrs["units"].get(response, ""), table[response][done].dropna().astype(float)
    ends = " to ".join(quantity(end, unit) for end in (found.min(), found.max()))
    subject = f"{capitalised(label(response))} against {label(key)}"
    return f"{subject}. Each point is one case, and the {len(found):,} range from {ends}."


def _exists(number: int, result: SweepResult) -> bool:
    return number < len(_pairs(result))


# A sweep has a figure for each response and key, so enough are registered for any, and most do not apply.
for _number in range(_MOST_FIGURES):
    figure(
        SweepResult,
        f"sweep-{_number + 1}",
        "",
        when=functools.partial(_exists, _number),
        points=lambda result: result.cases.done,
    )(functools.partial(_draw, _number))
