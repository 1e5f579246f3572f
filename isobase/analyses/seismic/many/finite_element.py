"""The peaks of a time history in OpenSees."""

from __future__ import annotations

import numpy as np

from isobase._core import Array, pd
from isobase.analyses.response.history import ResponseHistory, peak_resultant
from isobase.analyses.seismic.many.peaks import AXIAL

_OF_BEARINGS = ("peak_displacement", "peak_shear", "peak_compression", "peak_tension", "buckling_ratio")
_OF_FLOORS = ("peak_displacement", "peak_drift_ratio", "peak_acceleration", "peak_rotation")
_OF_DAMPERS = ("peak_displacement", "peak_velocity", "peak_force")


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
