"""A rigid slab on bearings under static load, and one bearing along a path."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array
from isobase.errors import AnalysisError
from isobase.reference.layer.bearings import Bearings, slab_motion


@dataclass(frozen=True, eq=False)
class Response:
    """Histories from a direct solver. The peaks include the free vibration."""

    displacement: Array
    """Of the DOFs, as [step, DOF], in m and rad."""
    bearing_displacement: Array
    """As [step, bearing, x or y], in m."""
    bearing_force: Array
    """The shears, as [step, bearing, x or y], in N."""
    free_vibration: "Response | None" = None
    """The steps after the ground motion's last, if they were run."""

    @property
    def peak_bearing_displacement(self) -> float:
        later = self.free_vibration.peak_bearing_displacement if self.free_vibration else 0.0
        return max(float(np.linalg.norm(self.bearing_displacement, axis=2).max()), later)

    @property
    def peak_bearing_shear(self) -> float:
        later = self.free_vibration.peak_bearing_shear if self.free_vibration else 0.0
        return max(float(np.linalg.norm(self.bearing_force, axis=2).max()), later)


def follow_path(bearings: Bearings, path: npt.ArrayLike) -> Response:
    """Take every bearing from rest through the rows (x, y) of `path`. Keep the steps short where it turns."""
    points = np.asarray(path, dtype=float)
    plastic, force = np.zeros_like(bearings.k1), np.zeros((len(points), *bearings.k1.shape))
    for step, point in enumerate(points):
        force[step], plastic = bearings.respond(point, plastic)
    return Response(points, np.broadcast_to(points[:, None], force.shape), force)


def solve_static(bearings: Bearings, arms: npt.ArrayLike, loads: npt.ArrayLike) -> Response:
    """The slab's (ux, uy, θ) under each row (Px, Py, M) of `loads` in turn, from rest.

    `arms` has each bearing's x and y from the point that is loaded.
    """
    motion, rows = slab_motion(arms), np.asarray(loads, dtype=float)
    displacement, force = np.zeros((len(rows), 3)), np.zeros((len(rows), *bearings.k1.shape))
    plastic, last = np.zeros_like(bearings.k1), np.zeros(3)
    for step, load in enumerate(rows):
        last = displacement[step] = _equilibrium(bearings, motion, plastic, last, load)
        force[step], plastic = bearings.respond(motion @ last, plastic)
    return Response(displacement, np.einsum("bij,sj->sbi", motion, displacement), force)


def _equilibrium(bearings: Bearings, motion: Array, plastic: Array, u: Array, load: Array) -> Array:
    """Newton's method with a line search, which cannot cycle because a step minimises a convex energy."""
    rows = motion.reshape(-1, 3)
    elastic = rows.T * bearings.k1.ravel() @ rows

    def unbalance(at: Array) -> Array:
        left: Array = load - rows.T @ bearings.respond(motion @ at, plastic)[0].ravel()
        return left

    def slope(length: float, start: Array, direction: Array) -> float:
        return float(unbalance(start + length * direction) @ direction)

    residual = unbalance(u)
    for _ in range(100):
        if np.abs(rows @ np.linalg.solve(elastic, residual)).max() < 1e-11:
            return u
        tangent = rows.T @ (bearings.tangent(motion @ u, plastic) @ motion).reshape(-1, 3)
        direction = np.linalg.solve(tangent + 1e-6 * elastic, residual)
        before, residual = float(residual @ direction), unbalance(u + direction)
        if residual @ direction < -0.1 * before < 0:
            direction *= scipy.optimize.brentq(slope, 0, 1, args=(u, direction))
            residual = unbalance(u + direction)
        u = u + direction
    raise AnalysisError("the direct solver found no equilibrium: is the load more than the layer can carry?")


def collapse_load(bearings: Bearings, arms: npt.ArrayLike, direction: float) -> float:
    """The largest force that the layer can carry at the origin of `arms`, at an angle in radians from x.

    By the upper-bound theorem it is the least Σ Fy·|v| over the slab's motions that advance the force by one
    and stretch no hardening spring. It is infinite if there is no such motion.
    """
    places = np.asarray(arms, dtype=float)
    motion = slab_motion(places / (np.abs(places).max() or 1.0))
    held = motion[bearings.k2 > 0]
    sizes, modes = np.linalg.eigh(held.T @ held)
    mechanisms = modes[:, sizes < 1e-10]
    advance = mechanisms.T @ (np.cos(direction), np.sin(direction), 0)
    if np.linalg.norm(advance) < 1e-9:
        return np.inf
    yields = np.isfinite(bearings.yield_force)
    start = mechanisms @ advance / (advance @ advance)
    sideways = mechanisms @ np.linalg.svd(advance[None])[2][1:].T

    def dissipation(shares: Array) -> float:
        slip = np.linalg.norm(motion[yields] @ (start + sideways @ shares), axis=1)
        return float(bearings.yield_force[yields] @ slip)

    origin = np.zeros(sideways.shape[1])
    if len(origin) == 0:
        return dissipation(origin)
    simplex = np.vstack([origin, 0.5 * np.eye(len(origin))])
    least = scipy.optimize.minimize(
        dissipation, origin, method="Nelder-Mead", options={"initial_simplex": simplex, "xatol": 1e-8}
    )
    return float(least.fun)
