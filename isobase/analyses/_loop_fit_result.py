"""What comes of a loop fit."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._deferred import pd
from isobase._fields import shown, unlisted
from isobase._number_writing import number
from isobase.analyses._result import Result
from isobase.models._bearing import Bearing
from isobase.postproc._measured_loops import BilinearLaw

_SHEAR_KEYS = {"k1", "k2", "yield_force", "characteristic_strength", "k1_y", "k2_y"}


@dataclass(frozen=True, kw_only=True, eq=False)
class LoopFitResult(Result):
    """`bearing` has the fitted law, with the size and vertical law of the bearing that was given, if any.

    In `cycles`, the secant stiffness and energy are measured, and each error is the law's relative to them.
    """

    k1: float = shown("kN/m")
    k2: float = shown("kN/m")
    yield_force: float = shown("kN")
    characteristic_strength: float = shown("kN")
    tolerance: float = shown("%")
    cycles: pd.DataFrame
    history: pd.DataFrame
    bearing: Bearing = unlisted()

    @classmethod
    def _of(
        cls,
        law: BilinearLaw,
        given: Bearing | None,
        tolerance: float,
        cycles: pd.DataFrame,
        history: pd.DataFrame,
    ) -> LoopFitResult:
        kept = {key: getattr(given, key, None) for key in Bearing.model_fields.keys() - _SHEAR_KEYS}
        yield_force = law.k1 * law.yield_displacement
        return cls(
            k1=law.k1,
            k2=law.k2,
            yield_force=yield_force,
            characteristic_strength=law.characteristic_strength,
            tolerance=tolerance,
            cycles=cycles,
            history=history,
            bearing=Bearing(k1=law.k1, k2=law.k2, yield_force=yield_force, **kept),
        )

    def answer(self) -> list[str]:
        held = 1e3 * self.cycles["amplitude"][self.cycles["within_tolerance"]]
        sizes = f", with amplitudes from {held.min():.0f} to {held.max():.0f} mm" if len(held) else ""
        return [
            f"The fitted law has k1 = {number(self.k1 / 1e3)} kN/m, k2 = {number(self.k2 / 1e3)} kN/m "
            f"and a yield force of {number(self.yield_force / 1e3)} kN (characteristic strength "
            f"{number(self.characteristic_strength / 1e3)} kN).",
            f"It is within {100 * self.tolerance:g} % on secant stiffness and energy in {len(held)} of "
            f"{len(self.cycles)} cycles{sizes}.",
        ]

    def assumptions(self) -> list[str]:
        return [
            "The fit is least squares on the force over the fitted cycles, weighted by the distance "
            "travelled.",
            "Large loops hardly depend on k1, so it is the least certain of the fitted values.",
            "The law says nothing of amplitudes, axial loads, speeds or temperatures that were not tested.",
        ]
