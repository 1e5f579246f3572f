"""A block's boundary spectrum, and the sensitivity of its peak rotation."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from isobase.analyses.rocking.boundary_result import BoundarySpectrumResult
from isobase.analyses.rocking.sensitivity import RockingSensitivityResult
from isobase.report.drawing import legend_beside
from isobase.report.figures.rigid_block import STATE_COLOURS
from isobase.report.registry import figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMULAS = {
    "fitted_uplift": ("Ren et al.'s fit: uplift", STATE_COLOURS["uplift"], "--"),
    "fitted_rocking": ("Ren et al.'s fit: rocking", STATE_COLOURS["rocking"], "-."),
    "housner_overturning": ("Housner: overturning", "k", ":"),
    "paper_overturning": ("Ren et al.: overturning", STATE_COLOURS["overturning"], "--"),
}


@figure(
    BoundarySpectrumResult, "spectrum", "The state that a pulse brings about, by its strength and length."
)
def _spectrum(result: BoundarySpectrumResult, ax: Axes) -> None:
    table, states = result.boundaries, list(result.least_amplitude_coefficient)
    ratios, ceiling = table["frequency_ratio"], result.max_amplitude_coefficient
    shown = table.drop(columns=["frequency_ratio", "duration"]).to_numpy().ravel()
    shown = np.append(shown, result.case.amplitude_coefficient if result.case else [])
    shown = shown[shown > 0] if np.any(shown > 0) else np.array([ceiling])
    bottom, top = shown.min() / 2, shown.max() * 2
    # Nothing is known above the greatest amplitude that was tried, so no region is filled there.
    edges = np.broadcast_arrays(bottom, *table[states].fillna(ceiling).to_numpy().T, ceiling)
    for state, lower, upper in zip(["no-uplift", *states], edges, edges[1:], strict=False):
        if np.any(upper > lower):
            label = f"below {states[0]}" if state == "no-uplift" and states[0] != "uplift" else state
            colour = STATE_COLOURS[state]
            ax.fill_between(
                ratios, lower, upper, color=colour, alpha=0.2, lw=0, label=label.replace("-", " ")
            )
    for state in states:
        ax.plot(ratios, table[state], ".-", color=STATE_COLOURS[state], ms=3)
    for column, (label, colour, style) in _FORMULAS.items():
        if column in table:
            ax.plot(ratios, table[column].where(table[column] > 0), ls=style, color=colour, label=label)
    if (checks := result.spot_checks) is not None:
        ax.plot(checks["frequency_ratio"], checks["opensees"], "ks", mfc="none", label="OpenSees")
    if case := result.case:
        ax.plot(case.frequency_ratio, case.amplitude_coefficient, "k*", ms=11, label="your case")
    ax.set(xlabel="frequency ratio ωp/p", ylabel="amplitude coefficient μ", yscale="log", ylim=(bottom, top))
    _plain_numbers(ax)
    legend_beside(ax)


@figure(
    RockingSensitivityResult, "elasticities", "The change in peak rotation for 1 % more of each parameter."
)
def _elasticities(result: RockingSensitivityResult, ax: Axes) -> None:
    values = result.parameters["elasticity"]
    names = result.parameters["parameter"].str.replace("_", " ")
    bars = ax.barh(names, values, color=["C3" if value > 0 else "C0" for value in values])
    ax.bar_label(bars, fmt="{:+z.2f}", padding=3)
    ax.margins(x=0.18)
    ax.invert_yaxis()
    ax.set(xlabel="change in peak rotation (%)")


@figure(
    RockingSensitivityResult, "ranges", "The peak rotation over each parameter's range. Dots are your case."
)
def _ranges(result: RockingSensitivityResult, ax: Axes) -> None:
    for name, own in zip(result.parameters["parameter"], result.parameters["value"], strict=True):
        curve = result.curves[result.curves["parameter"] == name]
        low, high = curve["value"].min(), curve["value"].max()
        label = f"{name.replace('_', ' ')}, {low:g} to {high:g}{' s' * name.endswith('period')}"
        (line,) = ax.plot(
            100 * (curve["value"] - low) / (high - low), 1e3 * curve["peak_rotation"], label=label
        )
        ax.plot(
            100 * (own - low) / (high - low), 1e3 * result.peak_rotation, "o", color=line.get_color(), ms=5
        )
    ax.set(xlabel="place in the parameter's range (%)", ylabel="peak rotation (mrad)", yscale="log")
    _plain_numbers(ax)
    legend_beside(ax)


def _plain_numbers(ax: Axes) -> None:
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
