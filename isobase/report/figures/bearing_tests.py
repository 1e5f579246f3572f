"""Displacement paths and loop fits."""

from matplotlib.axes import Axes

from isobase.analyses.cyclic.displacement_path import DisplacementPathResult
from isobase.analyses.cyclic.loop_fit_result import LoopFitResult
from isobase.report.figures.layer_results import draw_loops
from isobase.report.formatting import quantity
from isobase.report.registry import figure


@figure(DisplacementPathResult, "loops", "The bearing's shear against its displacement.")
def loops(result: DisplacementPathResult, ax: Axes) -> str:
    draw_loops(ax, result.history)
    return f"It dissipates {quantity(result.energy, 'kJ')} over the whole path."


@figure(DisplacementPathResult, "path", "The path in plan.")
def path(result: DisplacementPathResult, ax: Axes) -> str:
    ax.plot(1e3 * result.history["displacement_x"], 1e3 * result.history["displacement_y"])
    ax.set(xlabel="displacement along x (mm)", ylabel="displacement along y (mm)")
    ax.set_aspect("equal", adjustable="datalim")
    return f"It reaches {quantity(result.peak_bearing_displacement, 'mm')} from the centre."


@figure(DisplacementPathResult, "forces", "The shear's orbit in plan.")
def forces(result: DisplacementPathResult, ax: Axes) -> str:
    ax.plot(result.history["shear_x"] / 1e3, result.history["shear_y"] / 1e3)
    ax.set(xlabel="shear along x (kN)", ylabel="shear along y (kN)")
    ax.set_aspect("equal", adjustable="datalim")
    return f"The resultant reaches {quantity(result.peak_bearing_shear, 'kN')}."


@figure(LoopFitResult, "loops", "The loops as measured, the fitted law, and the gauges' readings at rest.")
def fitted_loops(result: LoopFitResult, ax: Axes) -> str:
    displacement = 1e3 * result.history["displacement"]
    ax.plot(displacement, result.history["measured_force"] / 1e3, color="0.7", lw=2, label="measured")
    ax.plot(displacement, result.history["fitted_force"] / 1e3, lw=1, label="fitted")
    zero = 1e3 * result.displacement_offset, result.force_offset / 1e3
    ax.plot(*zero, "+", color="C1", ms=12, mew=1.5, label=f"gauge offsets: {result.offsets_text()}")
    ax.set(xlabel="displacement (mm)", ylabel="force (kN)")
    ax.legend(loc="upper left")
    return f"The law yields at {quantity(result.yield_force, 'kN')}, and k2 is {quantity(result.k2, 'kN/m')}."


@figure(
    LoopFitResult, "errors", "The fitted law's error in each cycle.", points=lambda result: len(result.cycles)
)
def errors(result: LoopFitResult, ax: Axes) -> str:
    amplitude = 1e3 * result.cycles["amplitude"]
    ax.axhspan(-100 * result.tolerance, 100 * result.tolerance, color="C2", alpha=0.12, label="tolerance")
    ax.plot(amplitude, 100 * result.cycles["stiffness_error"], "o", label="secant stiffness")
    ax.plot(amplitude, 100 * result.cycles["energy_error"], "s", label="energy")
    ax.set(xlabel="amplitude (mm)", ylabel="error (%)")
    ax.legend()
    within = result.cycles["within_tolerance"]
    return f"{within.sum()} of the {len(within)} cycles are within {quantity(result.tolerance, '%')}."
