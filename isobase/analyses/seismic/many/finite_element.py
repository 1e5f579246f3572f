"""The peaks of a time history in OpenSees."""

from __future__ import annotations

import numpy as np

from isobase._core import Array, pd, warn
from isobase.analyses.response.history import ResponseHistory, peak_resultant
from isobase.analyses.seismic.many.peaks import AXIAL
from isobase.models import Model
from isobase.models.bearings.buckling import BucklingRatios

_ENERGY_TOLERANCE = 0.01
_OF_BEARINGS = ("peak_displacement", "peak_shear", "peak_compression", "peak_tension", "buckling_ratio")
_OF_FLOORS = ("peak_displacement", "peak_drift_ratio", "peak_acceleration", "peak_rotation")
_OF_DAMPERS = ("peak_displacement", "peak_velocity", "peak_force")


def warn_of_history(run: ResponseHistory) -> None:
    """In words that are the same for every record."""
    if run.misses_peak:
        warn("The response is still growing at the end of a run, so a peak is missed. Give more damping.")
    if run.energy.error is not None and run.energy.error > _ENERGY_TOLERANCE:
        warn("The energy balance is out by over 1 % of the input: use a shorter dt.")


def responses_at_rest(model: Model) -> dict[str, Array]:
    """The bearings' axial responses under gravity."""
    structure = model.build()
    structure.apply_gravity()
    axial, rise = np.array([(each.force()[2], each.displacement()[2]) for each in structure.bearings]).T
    ratios = BucklingRatios([each.bearing for each in structure.bearings])(-axial, 0.0)
    return dict(zip(AXIAL, (-axial, axial, rise, ratios), strict=True))


def responses_of(run: ResponseHistory) -> dict[str, Array]:
    tables: list[tuple[str, pd.DataFrame, tuple[str, ...]]] = [("floor", run.floor_table(), _OF_FLOORS)]
    if run.bearings.laws:
        tables.append(("bearing", run.bearings.peaks(), _OF_BEARINGS))
    if run.dampers is not None:
        tables.append(("damper", run.dampers, _OF_DAMPERS))
    found = {
        f"{part}_{column.removeprefix('peak_')}": table[column].to_numpy(dtype=float)
        for part, table, columns in tables
        for column in columns
    }
    found["base_shear"] = np.array([peak_resultant(run.base_shear)])
    if any(each.vertical_law() for each in run.bearings.laws.values()):
        return found | {"bearing_uplift": np.maximum(run.bearings.displacement[..., 2].max(axis=0), 0.0)}
    return {name: peaks for name, peaks in found.items() if name not in AXIAL}
