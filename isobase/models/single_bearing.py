"""One bearing in a test rig."""

from collections.abc import Mapping
from typing import ClassVar

from isobase.engine import Domain, Solver
from isobase.engine.loading import comment
from isobase.errors import InputError
from isobase.models.base import Floor, Model, Structure
from isobase.models.bearings.base import Isolator, place_bearing
from isobase.models.bearings.kinds import AnyBearing


class SingleBearing(Model):
    """One bearing between parallel plates, as in a test rig."""

    kind: ClassVar[str] = "single-bearing"

    bearing: AnyBearing | None = None
    """The bearing to test. A loop fit needs none, and compares one if it is given."""

    def named_bearings(self) -> Mapping[str, Isolator]:
        return {} if self.bearing is None else {"B1": self.bearing}

    def shaking_directions(self) -> str:
        return ""

    def assumptions(self) -> list[str]:
        return self._bearing_descriptions()

    def build(self) -> Structure:
        if self.bearing is None:
            raise InputError("model.bearing: give the bearing that is to be built")
        domain = Domain()
        comment("The bearing, under a plate that only slides")
        top = domain.node(0, 0, 0, fixed=(0, 0, 1, 1, 1, 1))
        placed = place_bearing(domain, self.placements()[0], top)
        return Structure(
            domain=domain,
            solver=Solver(force_tolerance=1e-8 * placed.stiffness()[0]),
            nodes={"plate": top},
            elements={"bearing B1": placed.element},
            bearings=(placed,),
            floors=(Floor("plate", 0.0, {top: 1.0}),),
            masses={},
        )
