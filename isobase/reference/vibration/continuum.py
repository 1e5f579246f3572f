"""The exact modes of a uniform frame-wall on a fixed base.

With x the height over H, the wall's rotation θ obeys κ·θ⁗ - (ψ² - Ωφ)·θ″ - Ω·θ = 0, where κ = 1 + ψ²φ.
So θ is made of cos bx, sin bx, exp(-ax) and exp(-a(1 - x)), none of which can overflow as cosh ax does.
"""

from dataclasses import dataclass, field

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.errors import InputError

MAX_MODES = 10_000
MAX_PARAMETER = 1e9

_Complex = npt.NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class ContinuumModes:
    """Dimensionless modes, scaled so that ∫y² dx = 1 and the roof moves forwards.

    Each method takes heights over H and returns [height, mode]. For a displacement of y metres, multiply
    moments by EI/H² and shears by EI/H³.
    """

    psi: float
    """ψ = H·sqrt(Sf/EI)."""
    phi: float
    """φ = EI/(Sw·H²)."""
    eigenvalues: Array
    """Ω = m·ω²·H⁴/EI of each mode."""
    participation: Array
    """∫y dx of each mode."""
    _rates: _Complex = field(repr=False)
    _rotation: _Complex = field(repr=False)
    _displacement: _Complex = field(repr=False)

    def displacement(self, heights: npt.ArrayLike) -> Array:
        """The lateral displacement y."""
        return self._sum(self._displacement, heights)

    def wall_moment(self, heights: npt.ArrayLike) -> Array:
        """The bending moment in the wall."""
        return self._sum(self._rotation * self._rates, heights)

    def wall_shear(self, heights: npt.ArrayLike) -> Array:
        """The shear force in the wall."""
        return self._sum(-self._rotation * self._rates**2, heights)

    def frame_shear(self, heights: npt.ArrayLike) -> Array:
        """The shear force in the frame."""
        return self._sum(self.psi**2 * self._displacement * self._rates, heights)

    def _sum(self, coefficients: _Complex, heights: npt.ArrayLike) -> Array:
        x = np.asarray(heights, dtype=float)
        if not ((x >= 0) & (x <= 1)).all():
            raise InputError("heights: give each as a share of the building's height, from 0 to 1")
        total: Array = (coefficients * _terms(self._rates, x[..., None, None])).sum(axis=-1).real
        return total


def continuum_modes(psi: float, phi: float, count: int = 3) -> ContinuumModes:
    """The first `count` exact modes of a uniform frame-wall on a fixed base, up to 10,000.

    `psi` is ψ = H·sqrt(Sf/EI), and `phi` is φ = EI/(Sw·H²). Either may be zero.
    """
    if not (0 <= psi <= MAX_PARAMETER and 0 <= phi <= MAX_PARAMETER):
        raise InputError(f"psi and phi must be from 0 to {MAX_PARAMETER:g}, and they are {psi:g} and {phi:g}")
    if not (isinstance(count, int | np.integer) and 1 <= count <= MAX_MODES):
        raise InputError(f"count: ask for 1 to {MAX_MODES:,} modes")
    b = _wave_numbers(psi, phi, count)
    a, ratio, eigenvalues = _companions(b, psi, phi)
    rates = np.stack([1j * b, -1j * b, -a, a], axis=1)
    # y' = θ - φθ″, arranged so that no two large numbers are subtracted.
    displacement_per_rotation = (
        ((1 + phi * b**2) / b**2)[:, None] * rates * np.stack([-1 + 0 * b, -1 + 0 * b, ratio, ratio], axis=1)
    )
    rotation = _free_shapes(a, b, ratio)
    displacement = rotation * displacement_per_rotation
    roof = (displacement * _terms(rates, 1.0)).sum(axis=1).real
    scale = (np.copysign(1.0, roof) / np.sqrt(_integral_of_square(displacement, rates)))[:, None]
    areas = (_terms(rates, 1.0) - _terms(rates, 0.0)) / rates
    participation = (scale * displacement * areas).sum(axis=1).real
    return ContinuumModes(psi, phi, eigenvalues, participation, rates, scale * rotation, scale * displacement)


def _terms(rates: _Complex, x: Array | float) -> _Complex:
    """exp(rate·x), with the one that grows measured from the roof."""
    terms: _Complex = np.exp(rates * (x - (rates.real > 0)))
    return terms


def _companions(b: Array, psi: float, phi: float) -> tuple[Array, Array, Array]:
    """For a wave number b: the decay rate a, the ratio ε of the two kinds of term, and Ω."""
    kappa, softening = 1 + psi**2 * phi, 1 + phi * b**2
    stiffness = kappa * b**2 + psi**2
    return (
        np.sqrt(stiffness / (kappa * softening)),
        b**2 / (softening * stiffness),
        b**2 * stiffness / softening,
    )


def _wave_numbers(psi: float, phi: float, count: int) -> Array:
    """The roots of 2ε + (1 + ε²)·cos b·cosh a + ε·(a/b - b/a)·sin b·sinh a, one between multiples of π."""
    order = np.arange(count)
    low: Array = np.pi * order.astype(float)
    sign_at_low = (-1.0) ** order
    # The sign at each multiple is known, so it is never worked out there, where rounding could turn it.
    for halving in range(1, 56):
        b = low + np.pi / 2**halving
        a, ratio, _ = _companions(b, psi, phi)
        sech = 2 * np.exp(-a) / (1 + np.exp(-2 * a))
        value = (
            2 * ratio * sech + (1 + ratio**2) * np.cos(b) + ratio * (a / b - b / a) * np.sin(b) * np.tanh(a)
        )
        low = np.where(value * sign_at_low > 0, b, low)
    return low


def _free_shapes(a: Array, b: Array, ratio: Array) -> _Complex:
    """θ's coefficients, from no rotation or displacement at the base and no moment or shear at the roof."""
    cos, sin, far, one, zero = np.cos(b), np.sin(b), np.exp(-a), np.ones_like(b), np.zeros_like(b)
    conditions = np.array(
        [
            [one, zero, one, far],
            [zero, b, ratio * a, -ratio * a * far],
            [-b * sin, b * cos, -a * far, a],
            [cos, sin, -ratio * far, -ratio],
        ]
    ).transpose(2, 0, 1)
    conditions /= np.linalg.norm(conditions, axis=2, keepdims=True)
    cosine, sine, base, roof = np.linalg.svd(conditions)[2][:, -1].T
    return np.stack([(cosine - 1j * sine) / 2, (cosine + 1j * sine) / 2, base, roof], axis=1)


def _integral_of_square(coefficients: _Complex, rates: _Complex) -> Array:
    at_base, at_roof = (np.einsum("mi,mj->mij", *[coefficients * _terms(rates, x)] * 2) for x in (0.0, 1.0))
    sums = rates[:, :, None] + rates[:, None, :]
    integrals: Array = np.divide(at_roof - at_base, sums, out=at_base, where=sums != 0).sum(axis=(1, 2)).real
    return integrals
