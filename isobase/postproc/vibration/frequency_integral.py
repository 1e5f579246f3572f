"""Spectral moments of many responses at many times, on one frequency grid that refines itself."""

from collections.abc import Callable, Iterable

import numpy as np

from isobase._core import Array
from isobase.errors import AnalysisError
from isobase.motions.power_spectra import PowerSpectrum
from isobase.postproc.vibration.modal_system import Complex

_POINTS = 12
_PANEL_TOLERANCE = 1e-4
_MAX_FREQUENCIES = 400_000
_VALUES_AT_ONCE = 4_000_000

Gains = Callable[[Array], Iterable[Array]]
"""From frequencies to the squared gain as [frequency, response], for each time in turn."""


def integrate_moments(
    gains: Gains, shape: tuple[int, int], spectrum: PowerSpectrum, edges: Array, orders: int = 3
) -> tuple[Array, int]:
    """αi = 2·∫ω^i·gain·S dω as [order, time, response], and the number of frequencies that it took.

    Each panel between `edges` gets a Gauss rule, and is halved while the two highest Legendre terms of its
    integrand matter beside the largest moment over time. Orders from `orders` on are NaN.
    """
    nodes, weights = np.polynomial.legendre.leggauss(_POINTS)
    rules = weights * np.polynomial.legendre.legvander(nodes, _POINTS - 1).T[[0, -2, -1]]
    at_once = int(np.clip(_VALUES_AT_ONCE / (3 * orders * shape[0] * shape[1]), 1, 64))
    pending = np.column_stack([edges[:-1], edges[1:]])
    total, scale, used = np.zeros((orders, *shape)), np.zeros((orders, shape[1])), 0
    while len(pending):
        panels, pending = pending[:at_once], pending[at_once:]
        half, middle = np.diff(panels) / 2, panels.mean(axis=1)
        omega = middle[:, None] + half * nodes
        factors = (2 * half * spectrum.density(omega))[:, None] * omega[:, None] ** np.arange(orders)[:, None]
        kernel = (rules[:, None] * factors[:, None]).reshape(len(panels), -1, _POINTS)
        sums = np.stack([kernel @ gain.reshape(*omega.shape, -1) for gain in gains(omega.ravel())], axis=2)
        values, errors = sums[:, :orders], np.abs(sums[:, orders:]).max(axis=2)
        scale = np.maximum(scale, (total + values.sum(axis=0)).max(axis=1))
        rough = (errors > _PANEL_TOLERANCE * np.tile(scale, (2, 1))).any(axis=(1, 2))
        total += values[~rough].sum(axis=0)
        halves = np.column_stack([panels[:, 0], middle, middle, panels[:, 1]])[rough].reshape(-1, 2)
        pending, used = np.concatenate([pending, halves]), used + omega.size
        if used > _MAX_FREQUENCIES or not np.isfinite(scale).all():
            raise AnalysisError(
                f"the spectral moments did not converge with {used:,} frequencies. Check the units of the "
                "model and the spectrum, and try more damping or a shorter duration"
            )
    return np.concatenate([total, np.full((3 - orders, *shape), np.nan)]), used


def panel_edges(poles: Complex, spectrum: PowerSpectrum, quickest: float = 0.0) -> Array:
    """Octaves out to where any tail has died, closing in on each resonance, and cut at key frequencies.

    `quickest` is the highest frequency of an envelope.
    """
    marks = [mark for mark in spectrum.key_frequencies() if mark > 0]
    sizes = [*np.abs(poles), *marks]
    low, high = min(sizes) / 4, 1e4 * max(*sizes, quickest)
    if spectrum.tail_exponent == np.inf:
        high = 8 * max(marks)
    edges = [0.0, *marks, *2 ** np.arange(np.log2(low), np.log2(high) + 1)]
    for pole in poles[poles.imag > -4 * poles.real]:
        widths = -pole.real * 4.0 ** np.arange(np.log(pole.imag / -pole.real / 2) / np.log(4))
        edges += [*(pole.imag - widths), *(pole.imag + widths)]
    return np.unique([edge for edge in edges if edge <= 2 * high])
