"""The frame-wall stick in the OpenSees domain."""

import dataclasses
import itertools
import math
from dataclasses import dataclass

import numpy as np

from isobase._core.arrays import Array
from isobase.engine import Domain, Solver, ops
from isobase.engine.loading import comment
from isobase.models.base import Floor, Structure
from isobase.models.bearings.bilinear import Bearing
from isobase.models.bearings.placed import PlacedBearing, place_bearing
from isobase.models.frame_wall.stick import Stick
from isobase.models.linear import LinearSystem, following, live_matrices
from isobase.units import g

FINE_MESH = 32
_SWAY, _ROTATION = 1, 5


@dataclass(frozen=True)
class Isolation:
    """Equal bearings under a slab, with a dashpot in N·s/m beside them."""

    bearing: Bearing
    names: tuple[str, ...]
    slab_mass: float
    dashpot: float


@dataclass(kw_only=True)
class StickStructure(Structure):
    """The floors' nodes are "base", "floor 1" and so on. The wall's run upwards from "wall 0"."""

    stick: Stick
    rayleigh: tuple[float, float]
    dashpot: float

    def linear_system(self) -> LinearSystem:
        """From the matrices that OpenSees assembles, with the freedoms that have no mass condensed out."""
        freedoms, free = self._freedoms()
        mass, damping, stiffness = live_matrices([(self.nodes[name], each) for name, each in freedoms])
        masses = np.diag(mass)
        shapes = following(stiffness, masses)
        stations, readings = zip(*self.stick.readings(first_floor=0 if self.bearings else 1), strict=True)
        return LinearSystem(
            masses=masses[masses > 0],
            damping=shapes.T @ damping @ shapes,
            stiffness=shapes.T @ stiffness @ shapes,
            influence=np.ones(shapes.shape[1]),
            freedoms=tuple(itertools.compress(freedoms, masses)),
            stations=stations,
            readings=np.array(readings)[:, free] @ shapes,
            continuous=not self.stick.lumped and len(self.stick.lengths) >= FINE_MESH,
        )

    def linear_parts(self) -> tuple[list[tuple[int, int]], Array, Array]:
        """Freedoms as (node, freedom from 1), and on them the viscous damping and the stick's stiffness."""
        named, free = self._freedoms()
        freedoms = [(self.nodes[name], freedom) for name, freedom in named]
        masses = np.array([self.masses.get(node, (0.0,) * 6)[freedom - 1] for node, freedom in freedoms])
        whole = self.stick.stiffness()[np.ix_(free, free)]
        shapes = following(whole, masses)
        stiffness = shapes.T @ whole @ shapes
        damping = self.rayleigh[0] * np.diag(masses[masses > 0]) + self.rayleigh[1] * stiffness
        damping[0, 0] += self.dashpot
        return list(itertools.compress(freedoms, masses)), damping, stiffness

    def _freedoms(self) -> tuple[list[tuple[str, int]], list[int]]:
        """Those that are free, and where they stand among the stick's."""
        count = len(self.stick.masses)
        every = [(f"wall {node}", freedom) for freedom in (_SWAY, _ROTATION) for node in range(count)]
        free = [index for index in range(0 if self.bearings else 1, 2 * count) if index != count]
        return [every[index] for index in free], free


def build_stick(stick: Stick, rayleigh: tuple[float, float], isolation: Isolation | None) -> StickStructure:
    domain, heights = Domain(), stick.lengths.cumsum().tolist()
    sprung = isolation is not None and isolation.bearing.compression_stiffness is not None
    comment("Nodes of the wall, which sway along x and turn about y")
    base = domain.node(0, 0, 0, fixed=(int(isolation is None), 1, int(not sprung), 1, 1, 1))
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
    linear = isolation is None or (isolation.bearing.is_linear and not sprung)
    return StickStructure(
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
        weights={base: g * float(masses.sum())} if sprung else {},
        stick=stick,
        rayleigh=rayleigh,
        dashpot=isolation.dashpot if isolation else 0.0,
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
    placed = place_bearing(domain, "", isolation.bearing, base, copies=len(isolation.names))
    if isolation.dashpot:
        viscous = domain.add("uniaxialMaterial", "Elastic", 0.0, isolation.dashpot)
        domain.add("element", "zeroLength", placed.ground, base, "-mat", viscous, "-dir", _SWAY)
    return tuple(dataclasses.replace(placed, name=name) for name in isolation.names)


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
