"""The frame-wall stick in the OpenSees domain."""

import dataclasses
import math

import numpy as np

from isobase._core import Array
from isobase.engine import Domain, Solver, ops
from isobase.engine.loading import comment
from isobase.models.base import Floor, Structure
from isobase.models.bearings.base import PlacedBearing, place_bearing
from isobase.models.frame_wall.stick import Isolation, Stick
from isobase.units import g

_SWAY = 1


def build_stick(stick: Stick, rayleigh: tuple[float, float], isolation: Isolation | None) -> Structure:
    """The floors' nodes are "base", "floor 1" and so on. The wall's run upwards from "wall 0"."""
    domain, heights = Domain(), stick.lengths.cumsum().tolist()
    settles = isolation is not None and isolation.bearings[0].vertical_stiffness > 0
    comment("Nodes of the wall, which sway along x and turn about y")
    base = domain.node(0, 0, 0, fixed=(int(isolation is None), 1, int(not settles), 1, 1, 1))
    wall = [base, *(domain.node(0, 0, z, fixed=(0, 1, 1, 1, 0, 1)) for z in heights)]
    comment("Masses")
    masses = stick.masses
    masses[0] = masses[0] + isolation.slab_mass if isolation else 0.0
    moving = {node: (mass, *[0.0] * 5) for node, mass in zip(wall, masses.tolist(), strict=True) if mass}
    for node, mass in moving.items():
        ops.mass(node, *mass)
    elements = _wall(domain, stick, wall) | _frame(domain, stick, wall)
    comment("Rayleigh damping")
    ops.rayleigh(rayleigh[0], 0.0, rayleigh[1], 0.0)
    bearings = _isolators(domain, isolation, base) if isolation else ()
    floors = _floors(stick, wall, masses)
    linear = isolation is None or (isolation.bearings[0].bearing.is_linear and not settles)
    return Structure(
        domain=domain,
        solver=Solver(
            force_tolerance=1e-6 * g * float(masses.sum()),
            algorithm=("Linear",) if linear else ("Newton",),
            constraints=("Plain",),
        ),
        nodes={floor.name: next(iter(floor.masses)) for floor in floors}
        | {f"wall {number}": node for number, node in enumerate(wall)},
        elements=elements | {f"bearing {placed.name}": placed.element for placed in bearings},
        bearings=bearings,
        floors=floors if isolation else floors[1:],
        masses=moving,
        weights={base: g * float(masses.sum())} if settles else {},
    )


def _wall(domain: Domain, stick: Stick, nodes: list[int]) -> dict[str, int]:
    comment("The wall. With E = G = 1 a section is its stiffnesses; with no area it leaves the weight below")
    storeys, elements = stick.storeys, {}
    axes = domain.add("geomTransf", "Linear", 1.0, 0.0, 0.0)
    laws = np.column_stack([stick.each_element(storeys.wall_bending), stick.each_element(storeys.wall_shear)])
    for number, (bending, shear) in enumerate(laws.tolist(), 1):
        if math.isinf(shear):
            kind, section = "elasticBeamColumn", [0.0, 1.0, 1.0, 0.0, bending, bending]
        else:
            kind, section = "ElasticTimoshenkoBeam", [1.0, 1.0, 0.0, 0.0, bending, bending, shear, shear]
        elements[f"wall {number}"] = domain.add(
            "element", kind, *nodes[number - 1 : number + 1], *section, axes
        )
    return elements


def _frame(domain: Domain, stick: Stick, nodes: list[int]) -> dict[str, int]:
    """A link between the wall's own nodes would take their rotation into its shear, and a frame does not."""
    comment("The frame: a spring at each node of the wall, to a node that sways with the one below")
    springs, elements = stick.each_element(stick.storeys.frame_shear) / stick.lengths, {}
    for number, stiffness in enumerate(springs.tolist(), 1):
        if stiffness:
            follower = domain.node(*ops.nodeCoord(nodes[number]), fixed=(0, 1, 1, 1, 1, 1))
            ops.equalDOF(nodes[number - 1], follower, _SWAY)
            material = domain.add("uniaxialMaterial", "Elastic", stiffness)
            elements[f"frame {number}"] = domain.add(
                "element", "zeroLength", follower, nodes[number],
                "-mat", material, "-dir", _SWAY, "-doRayleigh", 1,
            )  # fmt: skip
    return elements


def _isolators(domain: Domain, isolation: Isolation, base: int) -> tuple[PlacedBearing, ...]:
    comment("Bearings, which move as one")
    placed = place_bearing(domain, isolation.bearings[0], base, copies=len(isolation.bearings))
    if isolation.dashpot:
        viscous = domain.add("uniaxialMaterial", "Elastic", 0.0, isolation.dashpot)
        domain.add("element", "zeroLength", placed.ground, base, "-mat", viscous, "-dir", _SWAY)
    return tuple(dataclasses.replace(placed, name=each.name) for each in isolation.bearings)


def _floors(stick: Stick, wall: list[int], masses: Array) -> tuple[Floor, ...]:
    """Each is its own node, standing for the mass of the half storeys on either side."""
    heights, levels = stick.storeys.floor_heights, np.arange(len(wall)) / stick.per_storey
    return tuple(
        Floor(
            f"floor {number}" if number else "base",
            float(height),
            {wall[number * stick.per_storey]: float(masses @ np.maximum(1 - np.abs(levels - number), 0))},
        )
        for number, height in enumerate(heights)
    )
