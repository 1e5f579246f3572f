"""The motion of a structure's floors, from that of its nodes."""

from collections.abc import Callable

import numpy as np

from isobase._core import Array
from isobase.engine import ops
from isobase.models import Structure


class FloorGauge:
    """Reads every node that has a mass or belongs to a floor, and reduces nodes' motion to floors'.

    A motion may have an axis of steps before the others.
    """

    def __init__(self, structure: Structure) -> None:
        floors = structure.moving_floors
        self.nodes = sorted({*structure.masses, *(node for floor in floors for node in floor.masses)})
        self.masses = np.array([structure.masses.get(node, (0.0,) * 6) for node in self.nodes], dtype=float)
        weights = np.array([[floor.masses.get(node, 0.0) for node in self.nodes] for floor in floors])
        places = np.array([ops.nodeCoord(node)[:2] for node in self.nodes])
        self.shares: Array = weights.sum(axis=0) / weights.sum()
        self.mass_centre: Array = self.shares @ places
        rows = map(structure.motion_weights, floors)
        means = np.array([[row.get(node, 0.0) for node in self.nodes] for row in rows])
        self._means = means / means.sum(axis=1, keepdims=True)
        shares = zip(self.nodes, self._means[-1].tolist(), strict=True)
        self._of_roof = [(node, share) for node, share in shares if share]
        self._twists = np.array([_twist(row, places, self.masses[:, 5]).ravel() for row in weights])
        is_rigid_body = self.masses[:, 3:5].any(axis=1)
        self._rigid_bodies = (self._means == 1) * is_rigid_body.astype(float)

    def read(self, response: Callable[[int], list[float]]) -> Array:
        """[node, DOF] of a command such as `ops.nodeDisp`."""
        return np.array([response(node) for node in self.nodes])

    def translation(self, motion: Array) -> Array:
        """[floor, x, y or z]: the mass-weighted mean."""
        return np.asarray(self._means @ motion[..., :3])

    def roof_rise(self) -> float:
        """The top floor's vertical displacement at this instant."""
        return float(sum(share * ops.nodeDisp(node, 3) for node, share in self._of_roof))

    def tilt(self, motion: Array) -> Array:
        """[floor, about x or y], of floors that are one rigid body; zero for others."""
        return np.asarray(self._rigid_bodies @ motion[..., 3:5])

    def rotation(self, motion: Array) -> Array:
        """Of each floor about the vertical."""
        return motion.reshape(*motion.shape[:-2], -1) @ self._twists.T


def _twist(masses: Array, places: Array, polar_inertia: Array) -> Array:
    """Weights on [node, DOF] for the rigid rotation that has a floor's angular momentum."""
    weights = np.zeros((len(masses), 6))
    if np.count_nonzero(masses) == 1:
        weights[:, 5] = masses > 0
        return weights
    x, y = (places - masses @ places / masses.sum()).T
    weights[:, 0], weights[:, 1], weights[:, 5] = -masses * y, masses * x, polar_inertia * (masses > 0)
    return weights / (float(masses @ (x**2 + y**2) + weights[:, 5].sum()) or 1.0)
