"""A rigid block in the OpenSees domain.

OpenSees's rigid links hold for small rotations only. So the mass sits on one node, and stiff corotational
members run from it to the top of each row of bearings.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from isobase.engine import Domain, Solver, ops
from isobase.engine.loading import comment
from isobase.models.base import Floor, Structure
from isobase.models.bearings.base import PlacedBearing, place_bearing
from isobase.models.block.rows import BearingRow
from isobase.reference.rocking import BlockEquation
from isobase.units import g

MASS_CENTRE = "mass centre"
_IN_PLANE, _PINNED_IN_PLANE = (0, 1, 0, 1, 0, 1), (0, 1, 0, 1, 1, 1)
# A member's stiffness over that of all the bearings.
_RIGIDITY = 1e4
_MOST_ROWS_IN_A_BAND = 25


def build_block(equation: BlockEquation, rows: Sequence[BearingRow]) -> Structure:
    domain, mass, height = Domain(), equation.mass, equation.centre_height
    comment("The block's mass centre, moving in the x-z plane")
    centre = domain.node(equation.centre_x, 0.0, height, fixed=_IN_PLANE)
    masses = (mass, 0.0, mass, 0.0, equation.inertia, 0.0)
    ops.mass(centre, *masses)
    nodes, elements = {MASS_CENTRE: centre}, {}
    comment("The block: a stiff corotational arm, and two stiff bars to the top of each row of bearings")
    for number, top in enumerate(_rigid_base(domain, equation, centre), 1):
        nodes[f"row {number}"] = top

    comment("Bearings: one element for the equal bearings of each row")
    bearings: list[PlacedBearing] = []
    for number, each in enumerate(rows, 1):
        name = f"row {number}"
        placed = place_bearing(domain, each.members[0], nodes[name], copies=len(each.members), damped=True)
        elements[name] = placed.element
        bearings += [replace(placed, name=member.name, y=member.y) for member in each.members]
    _damp(domain, equation, centre, sorted({placed.element for placed in bearings}))

    settlement = -float(equation.at_rest()[1])
    return Structure(
        domain=domain,
        solver=Solver(
            force_tolerance=1e-5 * mass * g,
            tolerance=1e-3 * settlement,
            system=("BandGeneral",) if len(rows) <= _MOST_ROWS_IN_A_BAND else ("UmfPack",),
            constraints=("Plain",),
        ),
        nodes={**nodes, **{f"bearing {placed.name}": placed.top for placed in bearings}},
        elements={**elements, **{f"bearing {placed.name}": placed.element for placed in bearings}},
        bearings=tuple(bearings),
        floors=(Floor(MASS_CENTRE, height, {centre: mass}),),
        masses={centre: masses},
        weights={centre: mass * g},
    )


def _rigid_base(domain: Domain, equation: BlockEquation, centre: int) -> list[int]:
    """A node for each row, held by bars from the mass centre and from the end of an arm that turns with it.

    Bars are three times as fast as a beam to each row. The arm ends clear of the rows, so no bar is short.
    """
    places = [row.x for row in equation.rows]
    modulus = _RIGIDITY * sum(max(row.compression, row.k1) for row in equation.rows)
    clear = 2 * min(places) - max(places)
    end = domain.node(clear, 0.0, 0.0, fixed=_IN_PLANE)
    length = math.hypot(clear - equation.centre_x, equation.centre_height)
    # With these every member has the same stiffness, and the arm has it across as well as along.
    area, inertia = length, length**3 / 3
    transformation = domain.add("geomTransf", "Corotational", 0.0, 1.0, 0.0)
    section = area, modulus, modulus, inertia, inertia, inertia
    domain.add("element", "elasticBeamColumn", centre, end, *section, transformation)
    material = domain.add("uniaxialMaterial", "Elastic", modulus)
    tops = [domain.node(x, 0.0, 0.0, fixed=_PINNED_IN_PLANE) for x in places]
    for top in tops:
        for other in (centre, end):
            area = math.dist(ops.nodeCoord(top), ops.nodeCoord(other))
            domain.add("element", "corotTruss", other, top, area, material)
    return tops


def _damp(domain: Domain, equation: BlockEquation, centre: int, bearings: list[int]) -> None:
    """The stiff members get none. The tangent is the committed one, so that no force jumps within a step."""
    if equation.mass_damping or equation.stiffness_damping:
        comment("Rayleigh damping: on the mass, and on the bearings' tangent stiffness")
        ops.region(
            domain.tag("region"), "-nodeOnly", centre, "-rayleigh", equation.mass_damping, 0.0, 0.0, 0.0
        )
        on_tangent = 0.0, 0.0, 0.0, equation.stiffness_damping
        ops.region(domain.tag("region"), "-eleOnly", *bearings, "-rayleigh", *on_tangent)
