"""What the formula and the Monte Carlo analysis of random shaking share: their keys and named responses."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field, field_validator

from isobase._arrays import Array
from isobase._quantities import Dimension, Displacement, Force, Positive, Ratio, Time
from isobase._spec import Spec
from isobase.analyses._modal_view import check_model
from isobase.errors import InputError
from isobase.models._frame_wall import FrameWall
from isobase.models._linear_system import Station
from isobase.models._structure import Model
from isobase.motions._envelopes import EnvelopeInput
from isobase.motions._power_spectra import SpectrumInput

UNITS = {
    "displacement": "mm",
    "drift": "mm",
    "storey_shear": "kN",
    "wall_moment": "kN*m",
    "wall_shear": "kN",
    "frame_shear": "kN",
}
QUANTITIES = {
    "roof_displacement": "displacement",
    "isolator_displacement": "displacement",
    "largest_drift": "drift",
    "base_shear": "storey_shear",
    "base_wall_moment": "wall_moment",
    "base_wall_shear": "wall_shear",
    "largest_frame_shear": "frame_shear",
}


class ResponseLevels(Spec):
    """Limits on the named responses, whose reliability is wanted."""

    roof_displacement: Positive[Displacement] | None = None
    isolator_displacement: Positive[Displacement] | None = None
    largest_drift: Positive[Displacement] | None = None
    base_shear: Positive[Force] | None = None
    base_wall_moment: Positive[Annotated[float, Dimension("kN*m")]] | None = None
    base_wall_shear: Positive[Force] | None = None
    largest_frame_shear: Positive[Force] | None = None


class RandomShaking(Spec):
    spectrum: SpectrumInput
    envelope: EnvelopeInput | None = None
    duration: Annotated[Time, Field(gt=0, le=100_000)]
    reliability: Ratio = 0.99
    levels: ResponseLevels = ResponseLevels()
    direction: Literal["x", "y"] = "x"

    @field_validator("reliability")
    @classmethod
    def _check_reliability(cls, value: float) -> float:
        if not 0 < value < 1:
            raise InputError(f'give a probability between 0 and 1, such as 0.99 or "99 %", not {value:g}')
        return value

    def _check_shaking(self, model: Model, analysis: str) -> None:
        check_model(model, self.direction, analysis)
        if self.envelope is not None:
            self.envelope._pieces(self.duration)
        absent = [] if model.named_bearings() else ["isolator_displacement"]
        if not isinstance(model, FrameWall):
            absent += ["base_wall_moment", "base_wall_shear", "largest_frame_shear"]
        if not hasattr(model, "storeys"):
            absent += ["largest_drift", "base_shear"]
        if wrong := [name for name in absent if getattr(self.levels, name) is not None]:
            raise InputError(f"analysis.levels: this model has no {' or '.join(wrong)}. Drop that level")


def named_stations(stations: Sequence[Station], variance: Array) -> dict[str, int]:
    """The index of each named response that the model has. "Largest" is by the variance."""
    named = {}
    for name, quantity in QUANTITIES.items():
        found = [index for index, station in enumerate(stations) if station.quantity == quantity]
        if name == "isolator_displacement":
            found = [index for index in found if stations[index].storey == 0]
        if name.startswith("largest"):
            found = sorted((index for index in found if variance[index]), key=lambda index: -variance[index])
        if found:
            named[name] = found[-1 if name == "roof_displacement" else 0]
    return named
