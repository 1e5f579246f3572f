"""The fragility of a robustness study."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from isobase._core.labels import variables_in_words
from isobase.analyses.robustness.result import RobustnessResult
from isobase.analyses.robustness.wording import probability_in_words
from isobase.report.drawing import plain_log_ticks
from isobase.report.registry import figure
from isobase.units import g

COLOURS = {"intact": "C0", "damaged": "C3"}
DASHES = {"intact": "--", "damaged": "-"}


def state_label(result: RobustnessResult, state: str) -> str:
    return state if state == "intact" else f"without {', '.join(result.lost)}"


def probability_axes(ax: Axes, pga: float, low: float, high: float) -> None:
    """The study's PGA and the ends of the axis are in g."""
    ax.axvline(pga, color="0.3", linestyle=":", label=f"the study's PGA, {pga:.3g} g")
    ax.set(xscale="log", xlabel="PGA (g)", ylabel="probability of collapse", ylim=(0, 1))
    ax.set_xlim(low, high)
    plain_log_ticks(ax.xaxis, low, high)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False)


def _has(result: RobustnessResult, table: str) -> bool:
    """An older folder has no such table, and no figure is missing from it."""
    return table in result.tables()


@figure(
    RobustnessResult,
    "fragility",
    "The fragility curves, with their 95 % intervals. The thin steps are the share of the histories that "
    "collapse, with no fit.",
    when=lambda result: _has(result, "fragility_curves"),
    leads=True,
)
def fragility_curves(result: RobustnessResult, ax: Axes) -> str:
    rows, found = result.tables()["fragility_curves"], result.fragility
    assert found
    assert found.pga
    pga = rows["pga"] / g
    for state, colour in COLOURS.items():
        curve, name = getattr(found, state), state_label(result, state)
        ax.fill_between(
            pga, rows[f"{state}_low"], rows[f"{state}_high"], color=colour, alpha=0.13, linewidth=0
        )
        if curve.dispersion:
            name += f": median {curve.median / g:.2f} g, dispersion {curve.dispersion:.2f}"
            ax.plot(pga, rows[state], DASHES[state], color=colour, linewidth=2, label=name)
        steps = None if curve.dispersion else name
        ax.step(pga, rows[f"{state}_empirical"], where="post", color=colour, linewidth=0.8, label=steps)
        if curve.probability is not None:
            ax.plot(found.pga / g, curve.probability, "o", color=colour, markeredgecolor="white", zorder=3)
    probability_axes(ax, found.pga / g, pga.min(), pga.max())
    if (probability := found.damaged.probability) is None:
        return "Every damaged frame is unresolved."
    words = probability_in_words(probability, found.damaged.probability_interval)
    return f"At {found.pga / g:.3g} g, the probability {state_label(result, 'damaged')} is {words}."


@figure(
    RobustnessResult,
    "critical",
    "Each frame's critical roof displacement, beside its capacity with no earthquake.",
    when=lambda result: _has(result, "critical_displacements"),
    points=lambda result: result.fragility.samples if result.fragility else 0,
)
def critical_displacements(result: RobustnessResult, ax: Axes) -> str:
    rows = result.tables()["critical_displacements"].query("limit_state != 'unresolved'")
    markers = dict(zip(rows["limit_state"].unique(), "osD^vP*Xh", strict=False))
    for state, colour in COLOURS.items():
        for name, own in rows[rows["state"] == state].groupby("limit_state"):
            style: dict[str, Any] = {
                "color": colour,
                "alpha": 0.7,
                "label": f"{state_label(result, state)}: {name}",
            }
            ax.plot(
                own["capacity_with_no_earthquake"], own["roof_displacement"] * 1e3, markers[name], **style
            )
    ax.axvline(1, color="0.3", linestyle=":", label="D + L")
    ax.set(xlabel="capacity with no earthquake / (D + L)", ylabel="critical roof displacement (mm)")
    ax.set_ylim(bottom=-0.02 * ax.get_ylim()[1])
    ax.legend()
    damaged = rows["roof_displacement"][rows["state"] == "damaged"] * 1e3
    if damaged.empty:
        return "Every damaged frame is unresolved."
    return f"The damaged frames' range from {damaged.min():.0f} to {damaged.max():.0f} mm."


_SHARES = {
    "damaged_collapse_pga": "collapse PGA",
    "damaged_capacity_with_no_earthquake": "capacity with no earthquake",
}


@figure(
    RobustnessResult,
    "scatter",
    "Each variable's share of the scatter of the damaged frame, in logarithms.",
    when=lambda result: _has(result, "scatter_shares") and bool(_share_columns(result)),
    points=lambda result: int(result.tables()["scatter_shares"][_share_columns(result)].count().max()),
)
def scatter_shares(result: RobustnessResult, ax: Axes) -> str:
    rows, columns = result.tables()["scatter_shares"], _share_columns(result)
    names = list(map(variables_in_words, rows["variable"]))
    height = 0.8 / len(columns)
    for index, column in enumerate(columns):
        places = np.arange(len(rows)) + (index + 0.5) * height - 0.4
        ax.barh(places, 100 * rows[column], height, color=("C3", "0.55")[index], label=_SHARES[column])
    ax.set_yticks(np.arange(len(rows)), names)
    ax.set(xlabel="share of the variance (%)", xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5))
    ax.legend(loc="lower right")
    largest = int(np.nanargmax(shares := rows[columns[0]].to_numpy(float)))
    return f"The largest in the {_SHARES[columns[0]]}: {names[largest]}, {100 * shares[largest]:.0f} %."


def _share_columns(result: RobustnessResult) -> list[str]:
    return [name for name in _SHARES if name in result.tables()["scatter_shares"]]
