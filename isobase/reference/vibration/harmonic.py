"""The exact response of a uniform frame-wall to harmonic ground motion, found without any mode."""

import numpy as np
import numpy.typing as npt

from isobase._core import Array


def harmonic_response(
    omega: Array,
    *,
    height: float,
    mass: float,
    stiffnesses: tuple[float, float, float],
    rayleigh: tuple[float, float],
    isolation: tuple[float, float, float] | None = None,
) -> dict[str, npt.NDArray[np.complex128]]:
    """Responses per unit of ground acceleration, from the equations of y, θ, M and the total shear V.

    `mass` is per height, `stiffnesses` are EI, Sw and Sf, and `rayleigh` has the factors on mass and on
    stiffness. `isolation` is the bearings' stiffness, their dashpot and the slab's mass. All are SI.
    """
    bending, wall, frame = stiffnesses
    moment, shear = bending / height**2, bending / height**3
    share, inertia, viscous = (
        1 / (1 + frame / wall),
        -(omega**2) + 1j * rayleigh[0] * omega,
        1 + 1j * rayleigh[1] * omega,
    )
    # d/d(x/H) of (y, θ·H, M/moment, V/shear), with y measured from that of a free mass, -1/inertia.
    slopes = np.zeros((len(omega), 4, 4), dtype=complex)
    slopes[:, 0, 1], slopes[:, 0, 3], slopes[:, 1, 2] = share, share * moment / wall, 1.0
    slopes[:, 2, 1], slopes[:, 2, 3] = share * frame / moment, -share
    slopes[:, 3, 0] = mass * height * inertia / viscous / shear
    rates, waves = np.linalg.eig(slopes)
    base, roof = (waves * np.exp(rates * (x - (rates.real > 0)))[:, None] for x in (0, 1))
    support, load = base[:, 0], 1 / inertia
    if isolation is not None:
        stiffness, dashpot, slab = isolation
        impedance = stiffness + 1j * omega * dashpot - slab * omega**2
        support, load = support - (viscous * shear / impedance)[:, None] * base[:, 3], load - slab / impedance
    conditions = np.stack([support, base[:, 1], roof[:, 2], roof[:, 3]], axis=1)
    amplitudes = load[:, None, None] * np.linalg.inv(conditions)[:, :, :1]
    (base_y, _, base_moment, base_shear), roof_y = (base @ amplitudes)[..., 0].T, (roof @ amplitudes)[:, 0, 0]
    return {
        "roof_displacement": roof_y - 1 / inertia,
        "isolator_displacement": base_y - 1 / inertia,
        "base_wall_moment": moment * base_moment,
        "base_wall_shear": share * shear * base_shear,
    }
