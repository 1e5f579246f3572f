"""What a suite's peaks are held against: OpenSees, the designer's estimate and the bearings' limits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from isobase._core import Array, pd, table, warn
from isobase._core.unit_text import si_unit
from isobase.analyses.seismic.many.options import AGREEMENT
from isobase.analyses.seismic.many.peaks import PEAKS, Responses
from isobase.analyses.seismic.suite.estimate import DesignEstimate
from isobase.models import Model
from isobase.postproc import BearingLimits

# These may be next to nothing, so a difference is taken over at least a share of another peak.
_LEAST_SCALES = {
    "peak_bearing_tension": ("peak_bearing_compression", 0.1),
    "peak_bearing_uplift": ("peak_bearing_displacement", 0.01),
    "peak_rotation": ("peak_roof_displacement", 1e-4),
}


def compared(direct: Responses, exact: Responses, pair: str) -> dict[str, Any]:
    """The result's `comparison` and `reference_difference`."""
    rows, units = [], []
    for name, peak in PEAKS.items():
        if math.isnan(expected := peak.of(exact)):
            continue
        other, share = _LEAST_SCALES.get(name, (name, 1.0))
        scale, found = max(expected, share * PEAKS[other].of(exact), 1e-12), peak.of(direct)
        rows.append((peak.words, found, expected, si_unit(peak.unit), 100 * (found - expected) / scale))
        units.append(peak.unit)
    words, found_values, expected_values, si, percent = zip(*rows, strict=True)
    comparison = table(
        {
            "peak": words,
            "direct_solver": found_values,
            "opensees": expected_values,
            "unit": si,
            "difference": [f"{round(each, 2) + 0.0:+.2f} %" for each in percent],
        }
    )
    comparison.attrs["row_units"] = units
    worst = int(np.abs(percent).argmax())
    if abs(percent[worst]) > 100 * AGREEMENT:
        warn(
            f"Under {pair}, the direct solver's {words[worst]} differs from that of OpenSees by "
            f"{percent[worst]:+.1f} %. See the comparison, and try a shorter dt."
        )
    return {"comparison": comparison, "reference_difference": abs(percent[worst]) / 100}


def estimates_table(estimates: Sequence[DesignEstimate], floors: pd.DataFrame) -> pd.DataFrame:
    mean = float(floors["mean_displacement"].iloc[0])
    rows = [{**vars(each), "mean_resultant_of_the_suite": mean} for each in estimates]
    units = {"displacement": "mm", "period": "s", "damping": "%", "stiffness": "kN/m", "shear": "kN"}
    return table(rows, mean_resultant_of_the_suite="mm", **units)


def against_limits(
    model: Model, limits: BearingLimits, runs: Sequence[Responses], gravity: Array | None, on_mean: bool
) -> pd.DataFrame | None:
    if not model.placements():
        return None
    demands = {
        key: (np.mean if on_mean else np.max)([each[f"bearing_{key}"] for each in runs], axis=0)
        for key in ("displacement", "tension", "compression", "buckling_ratio")
        if f"bearing_{key}" in runs[0]
    }
    capacities = {each.name: each.bearing.capacities() for each in model.placements()}
    return limits.check(capacities, gravity_compression=gravity, **demands)


def warn_of_uplift(model: Model, runs: Sequence[Responses]) -> None:
    slides = np.array([bool(each.bearing.friction_law()) for each in model.placements()], dtype=bool)
    lifted = sum(
        bool((each["bearing_uplift"][slides] > 0).any()) for each in runs if "bearing_uplift" in each
    )
    if lifted:
        warn(
            f"Sliding bearings lift off under {lifted} of the {len(runs)} pairs. They land without loss of "
            "energy, so check the peaks of compression and acceleration."
        )
