"""A linear structure on bearings under ground motion."""

import dataclasses
from collections.abc import Mapping
from typing import Protocol

import numpy as np

from isobase._core import Array, warn
from isobase.errors import AnalysisError
from isobase.postproc.vibration.free_vibration import UNSETTLED, FreeVibration, magnitudes, tail_steps
from isobase.reference.layer.bearings import Bearings
from isobase.reference.layer.static import Response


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


def solve_dynamic(
    matrices: Matrices,
    bearings: Bearings,
    ground: Mapping[str, Array],
    dt: float,
    *,
    free_vibration: bool = True,
) -> Response:
    """The response from rest to ground accelerations of equal length, sampled every `dt`, by direction.

    Average acceleration on the elastic matrices; the bearings' plastic displacement is a load, iterated on.
    The histories are as long as the ground motion. With `free_vibration` the run goes on until the peaks are
    past, and those steps are in the response's `free_vibration`.
    """
    mass, damping, motion = matrices.mass, matrices.damping, matrices.bearing_motion[:, :2]
    rows = motion.reshape(-1, len(mass))
    flexibility = np.linalg.inv(matrices.stiffness + 2 / dt * damping + 4 / dt**2 * mass)
    under_plastic = flexibility @ (rows.T * bearings.k1.ravel())
    influence = np.array([matrices.influence[direction] for direction in ground])
    relative = -np.array(list(ground.values())).T @ influence
    shaken = len(relative)
    steps = shaken + free_vibration * tail_steps(dt)
    displacement, force = np.zeros((steps, len(mass))), np.zeros((steps, *bearings.k1.shape))

    def over(some: slice) -> Response:
        moved = displacement[some].copy()  # a view would keep all the room that was made for the tail
        return Response(moved, np.einsum("bij,sj->sbi", motion, moved), force[some].copy())

    tail = FreeVibration(lambda some: _sizes(over(some)), shaken - 1, dt)
    u, velocity, acceleration, plastic = displacement[0], displacement[0], relative[0], force[0]
    step = 0
    for step in range(1, steps):
        pushed = relative[step] if step < shaken else 0.0
        inertia = mass @ (pushed + 4 / dt**2 * u + 4 / dt * velocity + acceleration)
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
        if tail.take(step, u) and tail.is_over:
            break
    if not free_vibration:
        return over(slice(shaken))
    if not tail.is_over:
        warn(UNSETTLED)
    return dataclasses.replace(over(slice(shaken)), free_vibration=over(slice(shaken, step + 1)))


def _sizes(response: Response) -> list[Array]:
    moved, shear = (
        np.linalg.norm(each, axis=2) for each in (response.bearing_displacement, response.bearing_force)
    )
    return [magnitudes(response.displacement, moved), shear]
