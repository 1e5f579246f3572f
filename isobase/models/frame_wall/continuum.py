"""The exact modes of a uniform frame-wall on a fixed base, with its responses along the height."""

from collections.abc import Callable

import numpy as np

from isobase.models.frame_wall.stick import POINTS_IN_A_STOREY, Storeys
from isobase.models.linear import ModalView, floor_readings
from isobase.postproc.vibration.modal_system import ModalSystem
from isobase.reference.vibration import continuum_modes

_CONTINUUM_MODES = 512  # the rest hold under 0.05 % of the mass


def continuum_view(
    storeys: Storeys, psi: float, phi: float, rayleigh: Callable[[list[float]], tuple[float, float]]
) -> ModalView:
    heights, bending = storeys.floor_heights, storeys.wall_bending[0]
    total = heights[-1]
    modes = continuum_modes(psi, phi, _CONTINUUM_MODES)
    readings = dict(floor_readings(heights, modes.displacement(heights / total), first=1))
    for storey in range(len(storeys.height)):
        for share in POINTS_IN_A_STOREY:
            stations = storeys.force_stations(storey, share)
            x = min(stations[0].height / total, 1.0)
            moment = modes.wall_moment(x) * bending / total**2 * (x < 1)
            wall, frame = (shear(x) * bending / total**3 for shear in (modes.wall_shear, modes.frame_shear))
            # Where a force is zero by its boundary condition, rounding must not pass for a response.
            frame *= x > 0 or phi > 0
            readings |= zip(stations, (moment, wall, frame, (wall + frame) * (x < 1)), strict=True)
    omega = np.sqrt(modes.eigenvalues * bending / storeys.mass_per_height[0]) / total**2
    on_mass, on_stiffness = rayleigh(omega.tolist())
    system = ModalSystem(
        omega,
        np.diag(on_mass + on_stiffness * omega**2),
        modes.participation,
        np.array(list(readings.values())),
    )
    return ModalView(system, tuple(readings), continuous=True)
