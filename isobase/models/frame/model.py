"""A reinforced-concrete frame on bearings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, Self

from isobase._core import Implied, checks_keys
from isobase.errors import InputError
from isobase.models.bearings.base import Isolator, Placement
from isobase.models.bearings.implied import of_layer
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import PLAIN
from isobase.models.frame.keys import FrameKeys
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.structure import FrameStructure
from isobase.units import g

_MAX_MEMBERS = 30_000


class IsolatedFrame(FrameKeys):
    """A 3D frame of force-based members with fibre hinges, with a level of beams directly on its bearings.

    Gravity is `dead_load_factor`·D + `live_load_share`·L.
    """

    kind: ClassVar[str] = "isolated-frame"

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
            if bearing.vertical_law() is None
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

    def named_bearings(self) -> Mapping[str, Isolator]:
        return FrameLayout(self).bearings

    def placements(self) -> Sequence[Placement]:
        return FrameLayout(self).placements

    def total_mass(self) -> float:
        return self.weight / g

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
            without = sum(each.overall_height() is None for each in self.named_bearings().values())
            shear = (
                f". V·h/2 is left out for the {without} that have no height." if without else ", and V·h/2."
            )
            moments = f"Each puts P·Δ/2 on the joint above it{shear}"
        return [
            members,
            f"Gravity is D + {self.live_load_share:g}L. Floors load the beams as triangles and trapezia, "
            "cut at 45°, and add no stiffness or strength. Joints have no size.",
            *self._bearing_descriptions(),
            f"Bearings do not resist rotation. {moments}",
            f"Damping is {self.damping * 100:g} % at {self.damping_period:g} s, on the members' committed "
            "stiffness only.",
        ]

    def _implied_as_a_whole(self) -> Iterable[Implied]:
        layout = FrameLayout(self)
        return of_layer(layout.placements, layout.weight / g)
