"""A linear structure on bearings under ground motion."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from isobase._arrays import Array
from isobase.errors import AnalysisError
from isobase.reference.layer._bearings import Bearings
from isobase.reference.layer._static import Response


class Matrices(Protocol):
    """What a model's `linear_matrices()` returns. `stiffness` has the bearings in it, at k1."""

    @property
    def mass(self) -> Array: ...
    @property
    def damping(self) -> Array: ...
    @property
    def stiffness(self) -> Array: ...
    @property
    def influence(self) -> Mapping[str, Array]: ...
    @property
    def bearing_motion(self) -> Array: ...


def solve_dynamic(matrices: Matrices, bearings: Bearings, ground: Mapping[str, Array], dt: float) -> Response:
    """The response from rest to ground accelerations of equal length, sampled every `dt`, by direction.

    Average acceleration on the elastic matrices; the bearings' plastic displacement is a load, iterated on.
    """
    mass, damping, motion = matrices.mass, matrices.damping, matrices.bearing_motion[:, :2]
    rows = motion.reshape(-1, len(mass))
    flexibility = np.linalg.inv(matrices.stiffness + 2 / dt * damping + 4 / dt**2 * mass)
    under_plastic = flexibility @ (rows.T * bearings.k1.ravel())
    influence = np.array([matrices.influence[direction] for direction in ground])
    relative = -np.array(list(ground.values())).T @ influence
    displacement, force = np.zeros_like(relative), np.zeros((len(relative), *bearings.k1.shape))
    u, velocity, acceleration, plastic = displacement[0], displacement[0], relative[0], force[0]
    for step in range(1, len(relative)):
        inertia = mass @ (relative[step] + 4 / dt**2 * u + 4 / dt * velocity + acceleration)
        elastic = flexibility @ (inertia + damping @ (2 / dt * u + velocity))
        flowed = plastic
        for _ in range(500):
            reached, before = elastic + under_plastic @ flowed.ravel(), flowed
            force[step], flowed = bearings.respond(motion @ reached, plastic)
            if np.abs(flowed - before).max() < 1e-10:
                break
        else:
            raise AnalysisError(f"the direct solver did not converge at {step * dt:g} s: use a shorter dt")
        gain = 2 / dt * (reached - u) - 2 * velocity
        u, velocity, acceleration, plastic = reached, velocity + gain, 2 / dt * gain - acceleration, flowed
        displacement[step] = u
    return Response(displacement, np.einsum("bij,sj->sbi", motion, displacement), force)
