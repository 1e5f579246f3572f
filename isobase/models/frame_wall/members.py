"""The stiffnesses of a frame-wall storey, from the sizes of its members."""

from typing import Annotated

from pydantic import Field

from isobase._core import Spec, Usual
from isobase._core.quantities import ConcreteModulus, Count, Length, Positive

_E_OVER_G, _SHEAR_SHAPE_FACTOR = 2.4, 1.2


class FrameWallMember(Spec):
    """Equal members of a rectangular section."""

    width: Annotated[Positive[Length], Usual("1 mm", "5 m")]
    """Across the plane of the shaking."""
    depth: Annotated[Positive[Length], Usual("1 mm", "100 m")]
    """In the plane of the shaking."""
    count: Positive[Count] = 1
    """How many there are in the storey."""

    @property
    def _inertia(self) -> float:
        return self.count * self.width * self.depth**3 / 12


class FrameWallBeam(FrameWallMember):
    """A member with its `span`."""

    span: Annotated[Positive[Length], Usual("50 mm", "50 m")]
    """The length of each."""


class FrameWallMembers(Spec):
    """The members of one storey that resist the shaking."""

    modulus: ConcreteModulus
    """Young's modulus E. The shear modulus is E/2.4."""
    walls: tuple[FrameWallMember, ...] = Field(min_length=1)
    """The shear walls. A wall's width is its thickness."""
    columns: tuple[FrameWallMember, ...] = Field(min_length=1)
    """The frame's columns."""
    beams: tuple[FrameWallBeam, ...] = Field(min_length=1)
    """The frame's beams at one floor."""

    def _stiffnesses(self, storey_height: float) -> tuple[float, float, float]:
        """EI, Sw = G·A/1.2 with G = E/2.4, and Sf = 12/(h·(1/ΣKc + 1/ΣKb)) with K = EI/length."""
        modulus = self.modulus
        area = sum(wall.count * wall.width * wall.depth for wall in self.walls)
        columns = modulus * sum(column._inertia for column in self.columns) / storey_height
        beams = modulus * sum(beam._inertia / beam.span for beam in self.beams)
        return (
            modulus * sum(wall._inertia for wall in self.walls),
            modulus / _E_OVER_G * area / _SHEAR_SHAPE_FACTOR,
            12 / (storey_height * (1 / columns + 1 / beams)),
        )
