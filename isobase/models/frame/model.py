"""A reinforced-concrete frame on bearings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import Field, model_validator

from isobase._core.doubts import Implied
from isobase._core.one_or_each import OneOrEach
from isobase._core.quantities import Count, DampingRatio, Length, NonNegative, Positive, Pressure, Ratio, Time
from isobase._core.ranges import Stated, Usual
from isobase._core.spec import Spec, as_given, checks_keys
from isobase.errors import InputError
from isobase.models.base import Model
from isobase.models.bearings.bilinear import Bearing
from isobase.models.bearings.implied import of_layer
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import PLAIN
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.materials import Concrete, Steel
from isobase.models.frame.sections import Section
from isobase.models.frame.structure import FrameStructure
from isobase.units import g

_MAX_MEMBERS = 30_000
_T = TypeVar("_T")
_Span = Annotated[Positive[Length], Usual("50 mm", "40 m", most="100 m")]
_Lengths = Annotated[tuple[_Span, ...], Field(min_length=1)]
_FloorLoad = Annotated[NonNegative[Pressure], Usual("0.1 kPa", "200 kPa", least="20 Pa")]
_Each = Annotated[_T | tuple[_T, ...], OneOrEach()]


def _inherited(value: Any) -> Any:
    """A doubt of the usual bearing's number is told once, under the key where it was written."""
    return Stated(value) if type(value) in (int, float) else value


class SectionOverride(Spec):
    """Another section for some members.

    `at` names grid points: columns stand on them, and beams have both ends among them. `levels` counts
    columns by storey from 1, and beams by level from 0, the level on the bearings. Left out, each means all.
    """

    section: Section
    at: tuple[str, ...] | None = None
    levels: tuple[NonNegative[Count], ...] | None = None


class IsolatedFrame(Model):
    """A 3D frame of force-based members with fibre hinges, with a level of beams directly on its bearings.

    `dead_load` and `live_load` act on every level, besides the members' own weight: one value, or one for
    each level from the bearings up. `column` and `beam` are one section, or one for each storey. `bearings`
    gives single bearings by grid name, whole or as the keys in which they differ from `bearing`. Gravity is
    `dead_load_factor`·D + `live_load_share`·L. Damping is `damping` at `damping_period`, on the members only.
    `hinge_length` is a share of the section's depth. An `elastic` frame has no hinges.
    `bearing_moments` puts P·Δ/2 on the joint above each bearing, and V·h/2 where the bearing has a `height`.
    """

    kind: ClassVar[str] = "isolated-frame"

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
    bearing: Bearing
    bearings: Mapping[str, Bearing] = Field(default_factory=dict)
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
        usual = given.get("bearing")
        usual = as_given(usual) if isinstance(usual, Bearing) else usual
        if not isinstance(usual, Mapping):
            return given

        usual = {key: _inherited(value) for key, value in usual.items()}

        def completed(own: Any) -> Any:
            if not isinstance(own, Mapping):
                return own
            strengths = {"yield_force", "characteristic_strength"}
            dropped = strengths if strengths & own.keys() else set()
            return {
                **{key: value for key, value in usual.items() if key not in dropped and value is not None},
                **own,
            }

        return {**given, "bearings": {name: completed(own) for name, own in given["bearings"].items()}}

    @checks_keys
    def _check(self) -> Self:
        storeys = len(self.storey_heights)
        faults = [
            f"{key}: give one value, or {count} (one for each {each}), not {len(getattr(self, key))}"
            for keys, count, each in (
                (("dead_load", "live_load"), storeys + 1, "level, from the one on the bearings to the roof"),
                (("column", "beam"), storeys, "storey"),
            )
            for key in keys
            if isinstance(getattr(self, key), tuple) and len(getattr(self, key)) != count
        ]
        faults += [
            f"{key}.compression_stiffness: a frame's bearings need one, to carry it"
            for key, bearing in {
                "bearing": self.bearing,
                **{f"bearings.{n}": b for n, b in self.bearings.items()},
            }.items()
            if bearing.compression_stiffness is None
        ]
        if 3 * (len(self.bays_x) + 1) * (len(self.bays_y) + 1) * (storeys + 1) > _MAX_MEMBERS:
            faults.append(f"bays_x, bays_y, storey_heights: the limit is about {_MAX_MEMBERS:,} members")
        if faults:
            raise InputError("\n".join(faults))
        FrameLayout(self).check()
        return self

    @property
    def weight(self) -> float:
        """The gravity load, D + 0.25L by default, in N."""
        return FrameLayout(self).weight

    def named_bearings(self) -> Mapping[str, Bearing]:
        return FrameLayout(self).bearings

    def build(self) -> FrameStructure:
        return build_frame(self, PLAIN)

    def assumptions(self) -> list[str]:
        members = (
            "Members are elastic, at their cracked stiffness."
            if self.elastic
            else f"Members are force-based, with fibre hinges {self.hinge_length:g} of their depth long "
            "and an elastic, cracked interior. They do not fail in shear, and their bars do not buckle."
        )
        moments = "They add no P·Δ or V·h moment: bearing_moments is off."
        if self.bearing_moments:
            without = sum(each.height is None for each in self.named_bearings().values())
            shear = (
                f". V·h/2 is left out for the {without} that have no height." if without else ", and V·h/2."
            )
            moments = f"Each puts P·Δ/2 on the joint above it{shear}"
        return [
            members,
            f"Gravity is D + {self.live_load_share:g}L. Floors load the beams as triangles and trapezia, "
            "cut at 45°, and add no stiffness or strength. Joints have no size.",
            f"Bearings are coupled in shear, and do not resist rotation. {moments} Their stiffness does not "
            "change with their load.",
            f"Damping is {self.damping * 100:g} % at {self.damping_period:g} s, on the members' committed "
            "stiffness only.",
        ]

    def _implied_as_a_whole(self) -> Iterable[Implied]:
        layout = FrameLayout(self)
        return of_layer(list(layout.bearings.values()), layout.weight / g)
