"""The robustness study."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from isobase.analyses.collapse.limit_states import drop_limits
from isobase.analyses.robustness.result import RobustnessResult
from isobase.models.frame.layout import FrameLayout
from isobase.report.drawing import draw_coloured_plan
from isobase.report.figures.fragility import COLOURS, DASHES, state_label
from isobase.report.figures.frame_results import LIMIT_LINE, register_deformed, register_utilisation
from isobase.report.registry import figure, has
from isobase.units import g

_RANDOM = {
    "both": "structure, record",
    "structure": "structure",
    "records": "record",
    "no-earthquake": "no earthquake",
}
_MOST_CURVES = 100


def _first_scenario(result: RobustnessResult, rows: Any) -> Any:
    same_pga = rows["pga"].isna() if result.pga is None else rows["pga"] == result.pga
    return rows[(rows["randomness"] == result.randomness) & same_pga]


@figure(
    RobustnessResult,
    "ida",
    "Vertical IDA curves of the first scenario, all on the gravity load. Each joins the trials that "
    "survived; a cross is where one that collapsed was stopped.",
    when=lambda result: result.damaged.load_factor is not None,
    points=lambda result: len(result.curves),
)
def ida_curves(result: RobustnessResult, ax: Axes) -> str:
    curves = _first_scenario(result, result.curves).dropna(subset="peak_drop")
    curves = curves[curves["sample"].isin(curves["sample"].unique()[:_MOST_CURVES])]
    for state, colour in COLOURS.items():
        own = curves[curves["state"] == state]
        for _, curve in own[own["outcome"] == "stood"].groupby("sample"):
            ax.plot(
                curve["peak_drop"] * 1e3,
                curve["load_factor"],
                f".{DASHES[state]}",
                color=colour,
                alpha=0.45,
                linewidth=0.8,
                markersize=3,
            )
        collapsed = own[own["outcome"] == "collapsed"]
        ax.plot(collapsed["peak_drop"] * 1e3, collapsed["load_factor"], "x", color=colour, markersize=4)
        ax.plot([], [], DASHES[state], color=colour, label=state_label(result, state))
    if result.shape and result.provenance:
        limits = drop_limits(
            FrameLayout(result.shape.frame), result.lost, result.provenance.analysis.value_at("drop_limit")
        )
        ax.axvline(limits.min() * 1e3, color="0.4", linestyle=":", label="drop limit")
    ax.axhline(1, label="gravity load", color="0.2", linestyle="-.", linewidth=1)
    ax.set(xlabel="peak drop (mm)", ylabel="load factor on gravity", xlim=(0, None), ylim=(0, None))
    ax.legend()
    spread = result.damaged.load_factor
    assert spread is not None
    return (
        f"Without {', '.join(result.lost)}, the capacities range from {spread.min:.2f} to {spread.max:.2f}."
    )


register_utilisation(
    RobustnessResult, "as the mean of the first scenario's survivors, at their damaged capacity"
)


@figure(
    RobustnessResult,
    "density",
    "The fitted densities over the survivors' Z, in the first scenario. β measures the tail to the left of "
    "zero.",
    when=lambda result: result.damaged.density is not None and result.intact.density is not None,
)
def densities(result: RobustnessResult, ax: Axes) -> str:
    rows = _first_scenario(result, result.sample_table)
    for state, colour in COLOURS.items():
        z, found = rows[f"z_{state}"].dropna(), getattr(result, state)
        ax.hist(z, bins="auto", density=True, color=colour, alpha=0.25)
        ax.plot(z, np.zeros(len(z)), "|", color=colour, markersize=12)
        grid = np.linspace(min(0.0, z.min()) - z.std(), z.max() + 2 * z.std(), 600)
        ax.plot(
            grid,
            found.density_at(grid),
            DASHES[state],
            color=colour,
            label=f"{state_label(result, state)} ({found.density})",
        )
    ax.axvline(0, **LIMIT_LINE)
    ax.set(xlabel="Z = capacity / (D + L) − 1", ylabel="probability density")
    ax.legend()
    z = rows["z_damaged"].dropna()
    return f"It holds {int((z <= 0).sum())} of the {len(z)} damaged samples, whose least Z is {z.min():.2f}."


def _scenario_count(result: RobustnessResult) -> int:
    return len(result.scenario_table)


def _range_in_words(result: RobustnessResult, column: str) -> str:
    values = result.scenario_table[column]
    return f"ranges from {values.min():.3g} to {values.max():.3g} over the scenarios"


def _by_scenario(result: RobustnessResult, ax: Axes, column: str, offset: float = 0.0, **style: Any) -> None:
    """Each scenario's value with its interval. An unbounded end is marked with an arrow."""
    rows = result.scenario_table
    places, values = np.arange(len(rows)) + offset, rows[column].to_numpy(float)
    ends = rows[[f"{column}_low", f"{column}_high"]].to_numpy(float).T
    drawn = np.where(np.isfinite(ends), ends, values)
    ax.vlines(places, *drawn, color=style["color"], linewidth=1.2)
    for end, marker in zip(ends, "v^", strict=True):
        ax.plot(
            places[np.isinf(end)],
            values[np.isinf(end)],
            marker,
            color=style["color"],
            markersize=11,
            fillstyle="none",
        )
    ax.plot(places, values, "s" if offset < 0 else "o", **style)
    names = [
        _RANDOM[each.randomness] + (f"\n{each.pga / g:.3g} g" if each.pga else "")
        for each in result.scenarios
    ]
    ax.set_xticks(np.arange(len(rows)), names, fontsize="small", rotation=90 * (len(rows) > 9))
    ax.set(xlim=(-0.6, len(rows) - 0.4), xlabel="what is random, and the PGA")


@figure(
    RobustnessResult,
    "failure",
    "Shi and Du's total probability of failure, with its 95 % interval.",
    when=lambda result: bool(result.scenario_table["total_failure"].notna().any()),
    points=_scenario_count,
)
def total_failure(result: RobustnessResult, ax: Axes) -> str:
    _by_scenario(result, ax, "total_failure", color="C3", label=f"in all, {state_label(result, 'damaged')}")
    rows = result.scenario_table
    share = rows["failed_in_earthquake"] / (rows["total"] - rows["unresolved"])
    ax.plot(np.arange(len(rows)), share, "_", color="0.2", markersize=16, label="in the earthquake")
    ax.set(ylabel="probability of failure", ylim=(-0.02 * ax.get_ylim()[1], None))
    ax.legend()
    return f"The highest upper bound is {rows['total_failure_high'].max():.2g}."


@figure(
    RobustnessResult,
    "beta",
    "The survivors' fourth-moment β, with its 95 % interval. An open arrow marks an unbounded end.",
    when=lambda result: bool(result.scenario_table["beta_damaged"].notna().any()),
    points=_scenario_count,
)
def betas(result: RobustnessResult, ax: Axes) -> str:
    for offset, (state, colour) in zip((-0.08, 0.08), COLOURS.items(), strict=True):
        _by_scenario(result, ax, f"beta_{state}", offset, color=colour, label=state_label(result, state))
    ax.set_yscale("symlog", linthresh=10, linscale=2)
    ax.set_ylim(bottom=min(0.0, ax.dataLim.ymin - 0.5))
    ticks = [
        tick
        for tick in (-5, -2, 0, 2, 4, 6, 8, 10, 20, 50, 100, 300, 1000)
        if ax.get_ylim()[0] <= tick <= ax.get_ylim()[1]
    ]
    ax.set_yticks(ticks, [str(tick) for tick in ticks])
    ax.set_ylabel("β (logarithmic above 10)")
    ax.legend()
    return f"That of the damaged frame {_range_in_words(result, 'beta_damaged')}."


@figure(
    RobustnessResult,
    "index",
    "The fourth-moment robustness index, with its 95 % interval. An open arrow marks an unbounded end.",
    when=lambda result: bool(result.scenario_table["index"].notna().any()),
    points=_scenario_count,
)
def robustness_index(result: RobustnessResult, ax: Axes) -> str:
    _by_scenario(result, ax, "index", color="C2", label="Iβ")
    ax.axhline(1, label="collapse below", **LIMIT_LINE)
    ax.set(ylabel="robustness index", ylim=(min(0.0, ax.dataLim.ymin), None))
    ax.legend()
    return f"It {_range_in_words(result, 'index')}."


@figure(
    RobustnessResult, "bearings", "The bearings' damage. The darkest is the weakest.", when=has("bearings")
)
def bearing_plan(result: RobustnessResult, ax: Axes) -> str:
    assert result.bearings is not None
    if result.bearings["beta"].notna().all():
        draw_coloured_plan(ax, result.bearings, "beta", "β of the damage index")
    else:
        draw_coloured_plan(ax, result.bearings, "mean_damage", "mean damage index", colours="viridis_r")
    damage = result.bearings["mean_damage"].iloc[0]
    return f"That is {result.weakest_bearing}, with a mean damage index of {damage:.2f}."


register_deformed(
    RobustnessResult, "The median sample of the first scenario at its peak drop, near its capacity."
)
