"""What a time history of rigid floors on bearings is checked against."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from isobase._core import pd, table, warn
from isobase.analyses.response.cross_check import REFINEMENT, compared, direct_laws
from isobase.analyses.response.history import ResponseHistory, peak_resultant, sampled
from isobase.errors import AnalysisError
from isobase.models import LinearSystem
from isobase.motions import Record
from isobase.reference.layer import Bearings, equivalent_linear, solve_dynamic


def against_direct_solver(
    matrices: LinearSystem, ground: Mapping[str, Record], run: ResponseHistory, found: Mapping[str, Any]
) -> dict[str, Any]:
    laws = run.bearings.laws.values()
    floors = list(matrices.freedoms.values())
    # The run's own free vibration is within these times.
    times = np.linspace(0, run.times[-1], REFINEMENT * (len(run.times) - 1) + 1)
    motion = {direction: sampled(record, times) for direction, record in ground.items()}

    def solve(bearings: Bearings) -> dict[str, float]:
        response = solve_dynamic(matrices, bearings, motion, float(times[1]), free_vibration=False)
        peaks = {
            "peak_bearing_displacement": response.peak_bearing_displacement,
            "peak_bearing_shear": response.peak_bearing_shear,
            "peak_rotation": float(np.abs(response.displacement[:, floors[0]["rotation"]]).max()),
        }
        if len(floors) > 1:
            roof = response.displacement[:, [floors[-1]["x"], floors[-1]["y"]]]
            peaks["peak_roof_displacement"] = float(peak_resultant(roof))
        return peaks

    lifted = run.bearings.displacement[..., 2].max(axis=0) > 0
    vertical = [each.vertical_law() for each in laws]
    softer = [
        bool(law and (law.tension != law.compression or law.yield_force is not None)) for law in vertical
    ]
    if (lifted & softer).any():
        warn("Bearings go into tension, where the direct solver keeps their compression stiffness.")
    return compared(found, laws, solve)


def against_equivalent_linear(
    matrices: LinearSystem, ground: Mapping[str, Record], run: ResponseHistory
) -> pd.DataFrame:
    """Each horizontal component alone on a rigid mass, beside the base's peak along that direction."""
    bearings, rows = direct_laws(run.bearings.laws.values()), []
    for axis, direction in enumerate("xy"):
        if direction not in ground or ground[direction].pga == 0:
            continue
        rigid = matrices.influence[direction]
        mass, dashpot = float(rigid @ matrices.mass @ rigid), float(rigid @ matrices.damping @ rigid)
        try:
            estimate = equivalent_linear(
                bearings, mass, ground[direction], axis=axis, dashpot=max(dashpot, 0)
            )
        except AnalysisError as error:
            warn(f"There is no equivalent-linear estimate along {direction}: {error}.")
            continue
        peak = float(np.abs(run.displacement[:, 0, axis]).max())
        difference = estimate.displacement / peak - 1 if peak else np.nan
        rows.append(
            {"direction": direction, **vars(estimate), "finite_element": peak, "difference": difference}
        )
    return table(
        rows, displacement="mm", secant_stiffness="kN/m", period="s", damping="%", finite_element="mm",
        difference="%",
    )  # fmt: skip
