"""A layer's centre of stiffness and its radii, before and while its bearings yield."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from isobase._core import Array, shown


class ShearLaw(Protocol):
    @property
    def elastic_stiffness(self) -> tuple[float, float]: ...
    @property
    def post_yield_stiffness(self) -> tuple[float, float]: ...
    @property
    def yield_radius(self) -> float: ...


@dataclass(frozen=True, kw_only=True)
class StiffnessCentre:
    """The centre of a layer's elastic stiffness."""

    x: float = shown("m")
    """Its place, in the bearings' coordinates."""
    y: float = shown("m")
    """Its place, in the bearings' coordinates."""
    eccentricity_x: float = shown("m")
    """Its distance from the mass centre, along x."""
    eccentricity_y: float = shown("m")
    """Its distance from the mass centre, along y."""
    radius_about_mass_centre: float = shown("m")
    """The root of the torsional stiffness about the mass centre over the mean shear stiffness."""
    radius_about_stiffness_centre: float = shown("m")
    """The same about the centre of stiffness."""


def initial_stiffness_centre(
    stiffness: Sequence[tuple[float, float]], plan: Array, mass_centre: Sequence[float]
) -> StiffnessCentre:
    """The elastic `stiffness` and the `plan` have a row of x and y for each bearing."""
    kxx, kyy = np.array(stiffness).T
    found = {key: float(value) for key, value in _centre(kxx, kyy, 0 * kxx, plan - mass_centre).items()}
    return StiffnessCentre(
        x=mass_centre[0] + found["eccentricity_x"], y=mass_centre[1] + found["eccentricity_y"], **found
    )


def stiffness_history(
    laws: Sequence[ShearLaw], arms: Array, displacement: Array, force: Array
) -> dict[str, Array]:
    """The eccentricities and radii at each step, from the tangent stiffness, and how many bearings yield.

    `arms` are the bearings' places from the mass centre, and the histories are [step, bearing, x or y].
    A yielding bearing's tangent is D - D·n·nᵀ·D / (nᵀ·(D + H)·n), where n is normal to its yield surface.
    """
    k1 = np.array([law.elastic_stiffness for law in laws])
    k2 = np.array([law.post_yield_stiffness for law in laws])
    hardening = np.divide(k1 * k2, k1 - k2, out=np.zeros_like(k1), where=k1 > k2)
    normal = force - hardening * (displacement - force / k1)
    yielding = np.linalg.norm(normal, axis=2) >= (1 - 1e-7) * np.array([law.yield_radius for law in laws])
    scale = np.sqrt(((k1 + hardening) * normal**2).sum(axis=2, keepdims=True))
    lost = np.divide(k1 * normal, scale, out=np.zeros_like(normal), where=yielding[..., None])
    kept = k1 - lost**2
    kept[kept < 1e-12 * k1] = 0  # rounding must not pass for the stiffness of a bearing without hardening
    course = _centre(kept[..., 0], kept[..., 1], -lost.prod(axis=2), arms)
    return {"yielding_bearings": yielding.sum(axis=1), **course}


def _centre(kxx: Array, kyy: Array, kxy: Array, arms: Array) -> dict[str, Array]:
    """The last axis is the bearings'. A layer with no stiffness left has no centre: NaN."""
    x, y = arms.T
    mean_stiffness = (kxx + kyy).sum(axis=-1) / 2

    def radius(dx: Array, dy: Array) -> Array:
        torsion = (kyy * dx**2 + kxx * dy**2 - 2 * kxy * dx * dy).sum(axis=-1)
        return np.asarray(np.sqrt(np.maximum(torsion, 0) / mean_stiffness))

    with np.errstate(invalid="ignore", divide="ignore"):
        ex, ey = kyy @ x / kyy.sum(axis=-1), kxx @ y / kxx.sum(axis=-1)
        return {
            "eccentricity_x": ex,
            "eccentricity_y": ey,
            "radius_about_mass_centre": radius(x, y),
            "radius_about_stiffness_centre": radius(x - ex[..., None], y - ey[..., None]),
        }
