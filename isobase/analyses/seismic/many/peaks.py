"""The peaks of one time history: at each bearing, floor and damper, and over the whole structure."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from isobase._core import Array
from isobase.models import Model
from isobase.models.bearings.buckling import key_for_buckling

Responses = Mapping[str, Array]
"""By the name of a response, its peak at each place: NaN where it is not known."""


class Peak(NamedTuple):
    """The largest of a `response` over its places, or else that at one `place`."""

    response: str
    words: str
    unit: str
    place: int | None = None

    def of(self, responses: Responses) -> float:
        """NaN if the model lacks it."""
        values = responses.get(self.response, np.zeros(0))
        if self.place is not None and len(values):
            return float(values[self.place])
        return float(np.fmax.reduce(values, initial=math.nan))


PEAKS = {
    "peak_bearing_displacement": Peak("bearing_displacement", "bearing displacement", "mm"),
    "peak_bearing_shear": Peak("bearing_shear", "bearing shear", "kN"),
    "peak_bearing_compression": Peak("bearing_compression", "bearing compression", "kN"),
    "peak_bearing_tension": Peak("bearing_tension", "bearing tension", "kN"),
    "peak_bearing_uplift": Peak("bearing_uplift", "bearing uplift", "mm"),
    "buckling_ratio": Peak("bearing_buckling_ratio", "buckling ratio", ""),
    "peak_base_shear": Peak("base_shear", "base shear", "kN"),
    "peak_rotation": Peak("floor_rotation", "twist of the lowest floor", "mrad", 0),
    "peak_roof_displacement": Peak("floor_displacement", "roof displacement", "mm", -1),
    "peak_drift_ratio": Peak("floor_drift_ratio", "drift ratio", "%"),
    "peak_floor_acceleration": Peak("floor_acceleration", "floor acceleration", "g"),
    "peak_damper_displacement": Peak("damper_displacement", "damper displacement", "mm"),
    "peak_damper_force": Peak("damper_force", "damper force", "kN"),
}
AXIAL = ("bearing_compression", "bearing_tension", "bearing_uplift", "bearing_buckling_ratio")


def why_lacking(model: Model, name: str) -> str | None:
    """Why the model has no such peak, if it has none."""
    response, bearings = PEAKS[name].response, [each.bearing for each in model.placements()]
    if response.startswith("bearing_") and not bearings:
        return "it has no bearings"
    if response in AXIAL and not any(each.vertical_law() for each in bearings):
        return "its bearings have no compression_stiffness"
    if name == "buckling_ratio" and all(each.friction_law() or key_for_buckling(each) for each in bearings):
        return "no bearing has a diameter and a buckling load"
    if name == "peak_bearing_tension" and not any(
        (law := each.vertical_law()) and law.tension for each in bearings
    ):
        return "its bearings lift off and carry no tension, so use peak_bearing_uplift"
    if response.startswith("damper_") and not model.damper_placements():
        return "it has no dampers"
    if name == "peak_drift_ratio" and bearings and model.has_rigid_floors:
        linear = model.linear_system()
        return "it has no storeys" if linear and len(linear.freedoms) == 1 else None
    return None
