"""A limit state of an IDA: thresholds on the peaks of a time history."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import model_validator

from isobase._core import Spec, Usual, checks_keys, number, si_factor
from isobase._core.quantities import Acceleration, Dimension, Displacement, Force, Positive, Ratio
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.errors import InputError

_Reach = Annotated[Positive[Displacement], Usual("0.1 mm", "3 m")]
_Load = Annotated[Positive[Force], Usual("10 kN", "1e7 kN")]


class Thresholds(Spec):
    """A limit state, which is reached when any of these peaks reaches its value."""

    peak_bearing_displacement: _Reach | None = None
    """The horizontal resultant of any bearing, such as the width of the moat."""
    peak_bearing_shear: _Load | None = None
    """Of any bearing."""
    peak_bearing_compression: _Load | None = None
    """Of any bearing, with the gravity load."""
    peak_bearing_tension: _Load | None = None
    """Of any bearing."""
    peak_bearing_uplift: Annotated[Positive[Displacement], Usual("0.01 mm", "300 mm")] | None = None
    """Any bearing's rise from where it carries nothing."""
    buckling_ratio: Annotated[Positive[Ratio], Usual("0.05", "5")] | None = None
    """Any bearing's compression over its buckling load at the same instant."""
    peak_base_shear: _Load | None = None
    """The resultant of all inertia forces."""
    peak_rotation: Annotated[Positive[float], Dimension("mrad"), Usual("0", "200 mrad")] | None = None
    """The twist of the lowest floor."""
    peak_roof_displacement: _Reach | None = None
    """At the top floor's mass centre, relative to the ground."""
    peak_drift_ratio: Annotated[Positive[float], Dimension("%"), Usual("0", "15 %", most="99 %")] | None = (
        None
    )
    """Of any storey, as 0.01 or "1 %"."""
    peak_floor_acceleration: Annotated[Positive[Acceleration], Usual("0.095 g", "10 g")] | None = None
    """Absolute, at any floor's mass centre."""
    peak_damper_displacement: _Reach | None = None
    """Of any damper, along its axis."""
    peak_damper_force: _Load | None = None
    """Of any damper."""

    @model_validator(mode="before")
    @classmethod
    def _names_its_peak(cls, given: Any) -> Any:
        if isinstance(given, str | int | float):
            raise InputError('name the peak, as in { peak_bearing_displacement = "350 mm" }')
        return given

    @checks_keys
    def _has_one(self) -> Self:
        if not self.given():
            raise InputError('give at least one threshold, such as { peak_bearing_displacement = "350 mm" }')
        return self

    def given(self) -> dict[str, float]:
        return {name: value for name, value in self if value is not None}

    def in_words(self) -> str:
        return " or ".join(
            f"{peak.words} of {number(value / si_factor(peak.unit), 4)} {peak.unit}".strip()
            for peak, value in ((PEAKS[name], value) for name, value in self.given().items())
        )
