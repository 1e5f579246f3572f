"""A block's boundary spectrum, and the sensitivity of its peak rotation."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from isobase.analyses.rocking.boundary_result import BoundarySpectrumResult
from isobase.analyses.rocking.sensitivity import RockingSensitivityResult
from isobase.postproc.rocking import STATES
from isobase.report.drawing import DASHES, MARKERS, legend_beside
from isobase.report.figures.rigid_block import STATE_COLOURS
from isobase.report.formatting import quantity
from isobase.report.registry import figure

_FORMULAS = {
    "fitted_uplift": ("Ren et al.'s fit: uplift", STATE_COLOURS["uplift"], "--"),
    "fitted_rocking": ("Ren et al.'s fit: rocking", STATE_COLOURS["rocking"], "-."),
    "housner_overturning": ("Housner: overturning", "k", ":"),
    "paper_overturning": ("Ren et al.: overturning", STATE_COLOURS["overturning"], DASHES[5]),
}


@figure(
    BoundarySpectrumResult,
    "spectrum",
    "The state that a pulse brings about, by its strength and length.",
    points=lambda result: len(result.boundaries),
)
def _spectrum(result: BoundarySpectrumResult, ax: Axes) -> str:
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
            colour, shade = STATE_COLOURS[state], 0.06 + 0.13 * STATES.index(state)  # the graver, the darker
            ax.fill_between(
                ratios, lower, upper, color=colour, alpha=shade, lw=0, label=label.replace("-", " ")
            )
    for state, marker in zip(states, MARKERS, strict=False):
        if table[state].count():
            ax.plot(
                ratios, table[state], f"{marker}-", color=STATE_COLOURS[state], ms=4, label=f"{state} begins"
            )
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
    least = [f"{state} at μ = {table[state].min():.3g}" for state in states if table[state].count()]
    return (
        f"The weakest pulses cause {', '.join(least)}."
        if least
        else f"No boundary is reached up to μ = {ceiling:g}."
    )


@figure(
    RockingSensitivityResult, "elasticities", "The change in peak rotation for 1 % more of each parameter."
)
def _elasticities(result: RockingSensitivityResult, ax: Axes) -> str:
    values = result.parameters["elasticity"]
    names = result.parameters["parameter"].str.replace("_", " ")
    bars = ax.barh(names, values, color=["C3" if value > 0 else "C0" for value in values])
    ax.bar_label(bars, fmt="{:+z.2f}", padding=3)
    ax.margins(x=0.18)
    ax.invert_yaxis()
    ax.set(xlabel="change in peak rotation (%)")
    if not values.count():
        return "None could be found."
    return f"The {names.iloc[int(values.abs().argmax())]} matters most."


@figure(
    RockingSensitivityResult,
    "ranges",
    "The peak rotation over each parameter's range. Dots are your case.",
    points=lambda result: len(result.curves) // len(result.parameters),
)
def _ranges(result: RockingSensitivityResult, ax: Axes) -> str:
    for name, own, dashes in zip(
        result.parameters["parameter"], result.parameters["value"], itertools.cycle(DASHES)
    ):
        curve = result.curves[result.curves["parameter"] == name]
        low, high = curve["value"].min(), curve["value"].max()
        label = f"{name.replace('_', ' ')}, {low:g} to {high:g}{' s' * name.endswith('period')}"
        (line,) = ax.plot(
            100 * (curve["value"] - low) / (high - low),
            1e3 * curve["peak_rotation"],
            linestyle=dashes,
            label=label,
        )
        ax.plot(
            100 * (own - low) / (high - low), 1e3 * result.peak_rotation, "o", color=line.get_color(), ms=5
        )
    ax.set(xlabel="place in the parameter's range (%)", ylabel="peak rotation (mrad)", yscale="log")
    _plain_numbers(ax)
    legend_beside(ax)
    peaks = result.curves["peak_rotation"]
    return f"It ranges from {quantity(peaks.min(), 'mrad')} to {quantity(peaks.max(), 'mrad')}."


def _plain_numbers(ax: Axes) -> None:
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
