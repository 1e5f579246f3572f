"""A model's modes, with each response along its height: from OpenSees, matrices or the continuum."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
import numpy.typing as npt

from isobase._core.arrays import Array
from isobase.errors import InputError
from isobase.models.base import Model
from isobase.models.frame_wall.model import FrameWall
from isobase.models.frame_wall.stick import POINTS_IN_A_STOREY
from isobase.models.linear import LinearSystem, Station, floor_readings
from isobase.models.shear_building.matrices import LinearMatrices
from isobase.postproc.vibration.modal_system import ModalSystem
from isobase.reference.vibration import continuum_modes

Mask = npt.NDArray[np.bool_]

_CONTINUUM_MODES = 512  # the rest hold under 0.05 % of the mass
_LEAST_DAMPING = 1e-7
_FREEDOMS = ("x", "y", "z", "tilt_x", "tilt_y", "rotation")


@runtime_checkable
class HasMatrices(Protocol):
    def linear_matrices(self) -> LinearMatrices: ...


@dataclass(frozen=True, eq=False)
class ModalView:
    """The modes that the ground excites. `system.shapes` has a row for each of the `stations`."""

    system: ModalSystem
    stations: tuple[Station, ...]
    continuous: bool


def is_linear(model: Model) -> bool:
    return all(bearing.is_linear for bearing in model.named_bearings().values())


def check_model(model: Model, direction: str, analysis: str) -> None:
    if not isinstance(model, FrameWall | HasMatrices):
        raise InputError(
            f"a '{analysis}' analysis needs a frame-wall, a shear-building or an isolation-layer, and the "
            f"model is a '{model.kind}'"
        )
    if direction not in model.shaking_directions():
        raise InputError(f"analysis.direction: a '{model.kind}' does not move along {direction}")
    if not is_linear(model):  # yielding damps it
        return
    if isinstance(model, FrameWall):
        undamped = model.damping == 0
    else:
        undamped = view_of(linear_system(model, direction)).system.damping_ratios().min() < _LEAST_DAMPING
    if undamped:
        raise InputError(
            "model.damping: with zero damping a random response grows without bound. Give a ratio such as "
            "0.05"
        )


def linear_system(model: Model, direction: str) -> LinearSystem:
    """Of a model that `check_model` has passed."""
    if isinstance(model, FrameWall):
        return model.build().linear_system()
    assert isinstance(model, HasMatrices)
    matrices, isolated = model.linear_matrices(), bool(model.named_bearings())
    floors = np.eye(len(matrices.mass))[[each[direction] for each in matrices.freedoms.values()]]
    heights = np.array(list(matrices.heights.values()))
    if not isolated:
        floors, heights = np.vstack([0 * floors[0], floors]), np.concatenate([[0.0], heights])
    readings = dict(floor_readings(heights, floors, first=0 if isolated else 1))
    for storey in range(1, len(heights)):
        shear = floors[storey:].sum(axis=0) @ matrices.storey_stiffness
        readings |= {
            Station("storey_shear", storey, float(at)): shear for at in heights[storey - 1 : storey + 1]
        }
    return LinearSystem(
        masses=np.diag(matrices.mass),
        damping=matrices.damping,
        stiffness=matrices.stiffness,
        influence=matrices.influence[direction],
        freedoms=tuple(
            (floor, _FREEDOMS.index(name) + 1) for floor, own in matrices.freedoms.items() for name in own
        ),
        stations=tuple(readings),
        readings=np.array(list(readings.values())),
    )


def view_of(linear: LinearSystem) -> ModalView:
    scale = 1 / np.sqrt(linear.masses)
    stiffness = linear.stiffness * np.outer(scale, scale)
    # Sway across the shaking often has the same periods, and its modes would mix with those along it.
    moved = _reached(linear.influence != 0, stiffness, linear.damping * np.outer(scale, scale))
    eigenvalues, vectors = np.linalg.eigh(stiffness[np.ix_(moved, moved)])
    if not eigenvalues[0] > 1e-14 * eigenvalues[-1]:
        raise InputError(
            "model: its stiffest mode is over ten million times as quick as its softest, which rounding "
            "would spoil. Check the units of its stiffnesses and masses, or use fewer elements_per_storey"
        )
    shapes = np.diag(scale)[:, moved] @ vectors
    system = ModalSystem(
        np.sqrt(eigenvalues),
        shapes.T @ linear.damping @ shapes,
        (linear.masses * linear.influence) @ shapes,
        linear.readings @ shapes,
    )
    return ModalView(system.excited(), linear.stations, linear.continuous)


def _reached(shaken: Mask, *matrices: Array) -> Mask:
    """The freedoms that are shaken, or coupled to them through any chain of others."""
    sizes = (np.sqrt(np.abs(np.outer(each.diagonal(), each.diagonal()))) for each in matrices)
    linked = np.any([np.abs(each) > 1e-12 * size for each, size in zip(matrices, sizes, strict=True)], axis=0)
    while (wider := linked[shaken].any(axis=0)).sum() > shaken.sum():
        shaken = wider
    return shaken


def check_continuum(model: Model) -> FrameWall:
    if (
        isinstance(model, FrameWall)
        and model._storeys().is_uniform
        and not (model.bearing or model.lumped_mass)
    ):
        return model
    raise InputError(
        "analysis.method: the continuum is a uniform frame-wall with spread mass on a fixed base. For this "
        "model, leave the method out"
    )


def continuum_view(model: FrameWall) -> ModalView:
    storeys = model._storeys()
    heights, bending = storeys.floor_heights, storeys.wall_bending[0]
    total = heights[-1]
    modes = continuum_modes(model.psi, model.phi, _CONTINUUM_MODES)
    readings = dict(floor_readings(heights, modes.displacement(heights / total), first=1))
    for storey in range(model.storeys):
        for share in POINTS_IN_A_STOREY:
            stations = storeys.force_stations(storey, share)
            x = min(stations[0].height / total, 1.0)
            moment = modes.wall_moment(x) * bending / total**2 * (x < 1)
            wall, frame = (shear(x) * bending / total**3 for shear in (modes.wall_shear, modes.frame_shear))
            # Where a force is zero by its boundary condition, rounding must not pass for a response.
            frame *= x > 0 or model.phi > 0
            readings |= zip(stations, (moment, wall, frame, (wall + frame) * (x < 1)), strict=True)
    omega = np.sqrt(modes.eigenvalues * bending / storeys.mass_per_height[0]) / total**2
    on_mass, on_stiffness = model._rayleigh(omega.tolist())
    system = ModalSystem(
        omega,
        np.diag(on_mass + on_stiffness * omega**2),
        modes.participation,
        np.array(list(readings.values())),
    )
    return ModalView(system, tuple(readings), continuous=True)
