"""The bilinear law that fits a measured force-displacement history."""

from __future__ import annotations

from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field

from isobase import batch
from isobase._core import Array, checks_keys, pd, table, warn
from isobase._core.quantities import Dimension, Positive, Sway
from isobase.analyses.cyclic.bearing_test import BearingTest
from isobase.analyses.cyclic.loop_fit_result import LoopFitResult
from isobase.analyses.cyclic.measured_loop import MeasuredLoop
from isobase.errors import InputError
from isobase.models import Isolator, Model
from isobase.postproc.bearings.gauge_offsets import gauge_offsets
from isobase.postproc.bearings.measured_loops import BilinearLaw, cycle_figures, fit_bilinear, full_cycles

_LARGEST_AMPLITUDE = 3.0  # m


class LoopFit(BearingTest[LoopFitResult]):
    """Fits k1, k2, the yield force and a constant offset of each gauge to a measured loop.

    A bearing that it is run on is compared with the loop too, along x.
    """

    kind: ClassVar[str] = "loop-fit"

    loop: MeasuredLoop = Field(repr=False)
    """The path of a table with the columns `displacement (mm)` and `force (kN)`, in any units; or a table of
    `file`, `columns` and `units`; or rows in m and N."""
    min_amplitude: Positive[Sway] | None = None
    """Smaller cycles are reported but not fitted."""
    max_amplitude: Positive[Sway] | None = None
    """Larger cycles are reported but not fitted."""
    tolerance: Annotated[float, Dimension("%"), Field(gt=0, lt=1)] = 0.1
    """On each cycle's secant stiffness and energy. A cycle beyond it gets a warning."""

    @checks_keys
    def _check_cycles(self) -> Self:
        displacement, force = self.loop.T
        cycles = full_cycles(displacement)
        if not cycles:
            raise InputError("loop: it has no full cycle, which turns twice and comes back to where it began")
        if sum(cycle_figures(displacement[cycle], force[cycle])[1] for cycle in cycles) < -1e-9 * _box(
            self.loop
        ):
            raise InputError(
                "loop: it runs anticlockwise, giving energy out. Change the force's sign, so that it is "
                "positive where the displacement is, and check that the rows are in order of time"
            )
        if not any(map(self._is_fitted, cycles)):
            sizes = [1e3 * self._amplitude(cycle) for cycle in cycles]
            raise InputError(
                "no cycle lies between min_amplitude and max_amplitude: the loop's amplitudes run from "
                f"{min(sizes):.4g} to {max(sizes):.4g} mm"
            )
        return self

    def check(self, model: Model) -> None:
        if given := self._specimen(model):
            _law_of(given)

    def _run(self, model: Model, runner: batch.Runner | None) -> LoopFitResult:
        if (reach := float(np.ptp(self.loop[:, 0])) / 2) > _LARGEST_AMPLITUDE:
            warn(f"analysis.loop: its amplitude is {reach:g} m. Rows are in m and N: are these in mm and kN?")
        displacement, force = self.loop.T
        cycles, given = full_cycles(displacement), self._specimen(model)
        law, intercept = fit_bilinear(displacement, force, list(filter(self._is_fitted, cycles)))
        offsets = gauge_offsets(displacement, force, law, intercept)

        def as_read(each: BilinearLaw) -> Array:
            return each.force(displacement - offsets.displacement, force[0] - offsets.force) + offsets.force

        forces = {"measured": force, "fitted": as_read(law)}
        if given is not None:
            forces["given"] = as_read(_law_of(given))
        rows = self._cycle_table(cycles, forces)
        if not rows["within_tolerance"].all():
            sizes = sorted({round(1e3 * size) for size in rows["amplitude"][~rows["within_tolerance"]]})
            warn(
                f"The fitted law is more than {100 * self.tolerance:g} % out in secant stiffness or energy "
                f"in cycles of {', '.join(map(str, sizes))} mm."
            )
        columns = {f"{name}_force": values for name, values in forces.items()}
        history = table(
            {"displacement": displacement, **columns}, displacement="mm", **dict.fromkeys(columns, "kN")
        )
        return LoopFitResult._of(law, offsets, given, self.tolerance, rows, history)

    def _amplitude(self, cycle: slice) -> float:
        return float(np.ptp(self.loop[cycle, 0])) / 2

    def _is_fitted(self, cycle: slice) -> bool:
        """With 1 % to spare, as a rig never quite meets its nominal amplitude."""
        return (
            0.99 * (self.min_amplitude or 0)
            <= self._amplitude(cycle)
            <= 1.01 * (self.max_amplitude or np.inf)
        )

    def _cycle_table(self, cycles: list[slice], forces: dict[str, Array]) -> pd.DataFrame:
        figures = {
            name: np.array([cycle_figures(self.loop[cycle, 0], force[cycle]) for cycle in cycles]).T
            for name, force in forces.items()
        }
        measured, errors = figures.pop("measured"), dict[str, Array]()
        for name, prefix in zip(figures, ("", "given_"), strict=False):
            off = figures[name] / np.where(measured > 0, measured, np.nan) - 1
            errors |= {f"{prefix}stiffness_error": off[0], f"{prefix}energy_error": off[1]}
        amplitudes = np.array(list(map(self._amplitude, cycles)))
        stored = measured[0] * amplitudes**2
        rows = {
            "cycle": range(1, len(cycles) + 1),
            "amplitude": amplitudes,
            "fitted": list(map(self._is_fitted, cycles)),
            "secant_stiffness": measured[0],
            "energy": measured[1],
            "damping": measured[1] / (2 * np.pi * np.where(stored > 0, stored, np.nan)),
            **errors,
            "within_tolerance": np.maximum(abs(errors["stiffness_error"]), abs(errors["energy_error"]))
            <= self.tolerance,
        }
        ratios = dict.fromkeys(["damping", *errors], "%")
        return table(rows, amplitude="mm", secant_stiffness="kN/m", energy="kJ", **ratios)


def _box(loop: Array) -> float:
    """The area of the rectangle round the loops."""
    return float(np.ptp(loop, axis=0).prod())


def _law_of(bearing: Isolator) -> BilinearLaw:
    law = bearing.require_bilinear("a loop fit's comparison")
    k1, k2 = law.elastic_stiffness[0], law.post_yield_stiffness[0]
    return BilinearLaw(k2, 0.0 if law.is_linear else law.yield_radius * (1 - k2 / k1), law.yield_radius / k1)
