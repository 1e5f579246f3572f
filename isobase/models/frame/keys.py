"""The keys of a frame, from which its layout and its elements follow."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import Field, model_validator

from isobase._core.one_or_each import OneOrEach
from isobase._core.quantities import Count, DampingRatio, Length, NonNegative, Positive, Pressure, Ratio, Time
from isobase._core.ranges import Stated, Usual
from isobase._core.spec import Spec, as_given
from isobase.models.base import Model
from isobase.models.bearings.base import Isolator
from isobase.models.bearings.bilinear import STRENGTHS
from isobase.models.bearings.kinds import AnyBearing, kind_of
from isobase.models.frame.materials import Concrete, Steel
from isobase.models.frame.sections import Section

_T = TypeVar("_T")
_Span = Annotated[Positive[Length], Usual("50 mm", "40 m", most="100 m")]
_Lengths = Annotated[tuple[_Span, ...], Field(min_length=1)]
_FloorLoad = Annotated[NonNegative[Pressure], Usual("0.1 kPa", "200 kPa", least="20 Pa")]
_Each = Annotated[_T | tuple[_T, ...], OneOrEach()]


def _inherited(value: Any) -> Any:
    """A doubt of the typical bearing's number is told once, under the key where it was written."""
    return Stated(value) if type(value) in (int, float) else value


class SectionOverride(Spec):
    """Another section for some members.

    `at` names grid points: columns stand on them, and beams have both ends among them. `levels` counts
    columns by storey from 1, and beams by level from 0, the level on the bearings. Left out, each means all.
    """

    section: Section
    at: tuple[str, ...] | None = None
    levels: tuple[NonNegative[Count], ...] | None = None


class FrameKeys(Model):
    bays_x: _Lengths
    bays_y: _Lengths
    storey_heights: _Lengths
    dead_load: _Each[_FloorLoad]
    live_load: _Each[_FloorLoad]
    concrete: Concrete
    steel: Steel
    column: _Each[Section]
    beam: _Each[Section]
    isolation_beam: Section
    bearing: AnyBearing
    bearings: Mapping[str, AnyBearing] = Field(default_factory=dict)
    columns: tuple[SectionOverride, ...] = ()
    beams: tuple[SectionOverride, ...] = ()
    dead_load_factor: Annotated[Positive[Ratio], Usual("0", "1000 %")] = 1.0
    live_load_share: Annotated[Ratio, Field(ge=0, le=1)] = 0.25
    damping: DampingRatio = 0.05
    damping_period: Annotated[Positive[Time], Usual("5 ms", "10 s")] = 0.3
    hinge_length: Annotated[Positive[Ratio], Usual("0", "300 %")] = 0.5
    elastic: bool = False
    bearing_moments: bool = False

    @model_validator(mode="before")
    @classmethod
    def _complete_bearings(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(given.get("bearings"), Mapping):
            return given
        usual, kind = given.get("bearing"), kind_of(given.get("bearing"))
        usual = {**as_given(usual), "kind": kind} if isinstance(usual, Isolator) else usual
        if not isinstance(usual, Mapping):
            return given

        usual = {key: _inherited(value) for key, value in usual.items()}

        def completed(own: Any) -> Any:
            if not isinstance(own, Mapping) or own.get("kind", kind) != kind:
                return own
            dropped = STRENGTHS if own.keys() & STRENGTHS else ()
            return {
                **{key: value for key, value in usual.items() if key not in dropped and value is not None},
                **own,
            }

        return {**given, "bearings": {name: completed(own) for name, own in given["bearings"].items()}}
