"""The matrices of a stack of slabs, assembled without OpenSees."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from isobase._core.arrays import Array
from isobase.errors import InputError
from isobase.models.shear_building.stack import Stack

_FREEDOM_NAMES = ("x", "y", "z", "tilt_x", "tilt_y", "rotation")


@dataclass(frozen=True, kw_only=True, eq=False)
class LinearMatrices:
    """M·ü + C·u̇ + K·u = -M·r·a for a ground acceleration a, with every bearing elastic.

    `influence` has r for each direction that the ground may shake in. `freedoms[floor][name]` is the index
    in u of a floor's "x", "y" or "rotation" at its mass centre; on bearings with a vertical stiffness also
    of its "z", "tilt_x" and "tilt_y". Floors run upwards. `storey_stiffness` is the part of K that is not the
    bearings', and `bearing_motion[i] @ u` is bearing i's displacement along x, y and z.
    """

    mass: Array
    damping: Array
    stiffness: Array
    influence: Mapping[str, Array]
    freedoms: Mapping[str, Mapping[str, int]]
    heights: Mapping[str, float]
    storey_stiffness: Array
    bearing_motion: Array

    def periods(self) -> Array:
        """The undamped periods, longest first."""
        scale = 1 / np.sqrt(np.diag(self.mass))
        eigenvalues = np.linalg.eigvalsh(self.stiffness * np.outer(scale, scale))
        if not eigenvalues[0] > 0:
            raise InputError(
                "model: its stiffest and softest modes are too far apart to compute. Check the units of its "
                "stiffnesses, masses and lengths"
            )
        periods: Array = 2 * np.pi / np.sqrt(eigenvalues)
        return periods


def assemble(stack: Stack) -> LinearMatrices:
    free, count = stack.freedoms, len(stack.slabs)
    motion = np.zeros((len(stack.bearings), 3, len(free) * count))
    for row, bearing in zip(motion, stack.bearings.values(), strict=True):
        row[:, : len(free)] = _carried(bearing.x - stack.centre[0], bearing.y - stack.centre[1], 0)[:3, free]
    rows = motion.reshape(-1, motion.shape[2])
    storeys = _storey_stiffness(stack)
    return LinearMatrices(
        mass=np.diag([slab.inertia[freedom] for slab in stack.slabs for freedom in free]),
        damping=stack.storey_damping * storeys + rows.T * stack.dashpots.ravel() @ rows,
        stiffness=storeys + rows.T * stack.bearing_stiffness.ravel() @ rows,
        influence={"xyz"[axis]: np.tile(np.eye(6)[axis, free], count) for axis in range(3) if axis in free},
        freedoms={
            slab.name: {_FREEDOM_NAMES[freedom]: level * len(free) + i for i, freedom in enumerate(free)}
            for level, slab in enumerate(stack.slabs)
        },
        heights={slab.name: slab.height for slab in stack.slabs},
        storey_stiffness=storeys,
        bearing_motion=motion,
    )


def _carried(x: float, y: float, z: float) -> Array:
    """The six displacements of a point at (x, y, z) on a rigid body, from those of the body's origin."""
    carried = np.eye(6)
    carried[:3, 3:] = [[0, z, -y], [-z, 0, x], [y, -x, 0]]
    return carried


def _storey_stiffness(stack: Stack) -> Array:
    """Assembled with the ground as a slab under the others, whose freedoms are then struck out."""
    free, size = stack.freedoms, len(stack.freedoms)
    total = np.zeros((size * (len(stack.storeys) + 1),) * 2)
    for level, storey in enumerate(stack.storeys):
        under, over = (_carried(*storey.eccentricity, side * storey.height / 2)[:, free] for side in (1, -1))
        stretch = np.hstack([-under, over])
        both = slice(level * size, (level + 2) * size)
        total[both, both] += stretch.T * storey.stiffness @ stretch
    return total if stack.bearings else total[size:, size:]
