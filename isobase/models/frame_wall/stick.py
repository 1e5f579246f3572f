"""A frame-wall cut into elements. Its DOFs are each node's displacement and then each node's rotation."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.models.bearings.base import Placement
from isobase.models.linear import LinearSystem, Station, floor_readings, following

POINTS_IN_A_STOREY = (0.0, 0.5, 1.0)
_FINE_MESH = 32


@dataclass(frozen=True)
class Isolation:
    """Equal bearings under a slab, with a dashpot in N·s/m beside them."""

    bearings: Sequence[Placement]
    slab_mass: float
    dashpot: float


@dataclass(frozen=True, eq=False)
class Storeys:
    """One value for each storey. A wall that is rigid in shear has an infinite `wall_shear`."""

    height: Array
    wall_bending: Array
    wall_shear: Array
    frame_shear: Array
    mass_per_height: Array

    @property
    def floor_heights(self) -> Array:
        return np.concatenate([[0.0], self.height.cumsum()])

    @property
    def is_uniform(self) -> bool:
        laws = (self.wall_bending, self.wall_shear, self.frame_shear, self.mass_per_height)
        return all(np.allclose(each, each[0], rtol=1e-12, atol=0) for each in laws)

    @property
    def edges(self) -> Array:
        """Each height over the length in which the wall, from the base up, hands its shear to the frame."""
        bending = self.wall_bending * (1 + self.frame_shear / self.wall_shear)
        return self.height * np.sqrt(self.frame_shear / bending)

    def force_stations(self, storey: int, share: float) -> list[Station]:
        """The wall's moment and shear, the frame's shear and their sum, part of the way up a storey."""
        below, above = self.floor_heights[storey : storey + 2]
        height = float((1 - share) * below + share * above)
        quantities = ("wall_moment", "wall_shear", "frame_shear", "storey_shear")
        return [Station(quantity, storey + 1, height) for quantity in quantities]


@dataclass(frozen=True, eq=False)
class Stick:
    storeys: Storeys
    per_storey: int
    lumped: bool

    def each_element(self, values: Array) -> Array:
        return np.repeat(values, self.per_storey)

    @property
    def lengths(self) -> Array:
        return self.each_element(self.storeys.height / self.per_storey)

    @property
    def masses(self) -> Array:
        """At each node: half of the element, or of the storey, on either side."""
        storeys = self.storeys
        if not self.lumped:
            return np.convolve(self.each_element(storeys.mass_per_height) * self.lengths, [0.5, 0.5])
        masses = np.zeros(len(self.lengths) + 1)
        masses[:: self.per_storey] = np.convolve(storeys.mass_per_height * storeys.height, [0.5, 0.5])
        return masses

    def stiffness(self) -> Array:
        """Of the wall and the frame, with the base free."""
        return sum((strain.T * k @ strain for k, strain in self._springs()), start=np.zeros(1))

    @functools.cached_property
    def fixed_base_frequencies(self) -> Array:
        nodes = len(self.masses)
        free = np.arange(2 * nodes) % nodes != 0
        stiffness = self.stiffness()[np.ix_(free, free)]
        masses = np.concatenate([self.masses, np.zeros(nodes)])[free]
        shapes = following(stiffness, masses) / np.sqrt(masses[masses > 0])
        return np.sqrt(np.linalg.eigvalsh(shapes.T @ stiffness @ shapes))

    def readings(self, first_floor: int) -> Iterator[tuple[Station, Array]]:
        """Each station, and its response per unit of each DOF."""
        count, storeys = self.per_storey, self.storeys
        displacement, rotation = np.split(np.eye(2 * len(self.masses)), 2)
        yield from floor_readings(storeys.floor_heights, displacement[::count], first_floor)
        wall_shear, middle_moment, frame_shear = (k[:, None] * strain for k, strain in self._springs())
        # The roof carries no moment, which is the last row.
        moment = np.vstack([middle_moment + wall_shear * self.lengths[:, None] / 2, 0 * rotation[0]])
        total_shear = wall_shear + frame_shear
        for storey, (wall, frame) in enumerate(zip(storeys.wall_shear, storeys.frame_shear, strict=True)):
            nodes = slice(storey * count, (storey + 1) * count + 1)
            for share in POINTS_IN_A_STOREY:
                # An element's shear is that at its middle. From the total and the rotation, y' = θ + Vw/Sw
                # parts it between wall and frame at the very point, and so to second order.
                total = _along(total_shear[nodes][:count], share * count - 0.5)
                slope = (_along(rotation[nodes], share * count) + total / wall) / (1 + frame / wall)
                rows = (_along(moment[nodes], share * count), total - frame * slope, frame * slope, total)
                yield from zip(storeys.force_stations(storey, share), rows, strict=True)

    def _springs(self) -> list[tuple[Array, Array]]:
        """Each element's stiffness and deformation: the wall in shear, the wall in bending, the frame."""
        storeys, h = self.storeys, self.lengths
        bending, shear = self.each_element(storeys.wall_bending), self.each_element(storeys.wall_shear)
        displacement, rotation = np.split(np.eye(2 * len(h) + 2), 2)
        sway = np.diff(displacement, axis=0)
        return [
            (1 / (h**3 / (12 * bending) + h / shear), sway - h[:, None] * (rotation[:-1] + rotation[1:]) / 2),
            (bending / h, np.diff(rotation, axis=0)),
            (self.each_element(storeys.frame_shear) / h, sway),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class StickSystem(LinearSystem):
    """The DOFs without mass are condensed out. `shapes` has every DOF of the stick per unit of each of u."""

    stick: Stick
    shapes: Array

    @classmethod
    def of(cls, stick: Stick, rayleigh: tuple[float, float], isolation: Isolation | None) -> StickSystem:
        count, bearings = len(stick.masses), isolation.bearings if isolation else ()
        masses = np.concatenate([stick.masses, np.zeros(count)])
        masses[0] = masses[0] + isolation.slab_mass if isolation else 0.0
        free = [dof for dof in range(0 if isolation else 1, 2 * count) if dof != count]
        whole, nodes = stick.stiffness(), np.flatnonzero(masses)
        shapes = np.zeros((2 * count, len(nodes)))
        shapes[free] = following(whole[np.ix_(free, free)], masses[free])
        mass, above, base = np.diag(masses[nodes]), shapes.T @ whole @ shapes, shapes[0]
        sliding, dashpot = np.outer(base, base), isolation.dashpot if isolation else 0.0
        heights = np.concatenate([[0.0], stick.lengths.cumsum()])
        return cls(
            mass=mass,
            damping=rayleigh[0] * mass + rayleigh[1] * above + dashpot * sliding,
            stiffness=above + sum(each.stiffness()[0] for each in bearings) * sliding,
            influence={"x": np.ones(len(nodes))},
            freedoms={f"wall {node}": {"x": index} for index, node in enumerate(nodes)},
            heights={f"wall {node}": float(heights[node]) for node in nodes},
            storey_stiffness=above,
            bearing_motion=np.tile(np.outer([1, 0, 0], base), (len(bearings), 1, 1)),
            continuous=not stick.lumped and len(stick.lengths) >= _FINE_MESH,
            stick=stick,
            shapes=shapes,
        )

    def responses(self, direction: str) -> dict[Station, Array]:
        stations, rows = zip(*self.stick.readings(0 if len(self.bearing_motion) else 1), strict=True)
        return dict(zip(stations, np.array(rows) @ self.shapes, strict=True))


def _along(rows: Array, position: float) -> Array:
    """Linear between evenly spaced rows, and on beyond the first and the last."""
    if len(rows) == 1:
        return np.array(rows[0])
    index = min(max(int(position), 0), len(rows) - 2)
    between: Array = (index + 1 - position) * rows[index] + (position - index) * rows[index + 1]
    return between
