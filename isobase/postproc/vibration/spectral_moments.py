"""Spectral moments of a linear structure's responses, with modes and times chosen by convergence."""

from __future__ import annotations

import functools
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array, shown, warn
from isobase.motions.envelopes import Envelope, Pieces
from isobase.motions.power_spectra import PowerSpectrum
from isobase.postproc.vibration.evolution import squared_gains
from isobase.postproc.vibration.frequency_integral import integrate_moments, panel_edges
from isobase.postproc.vibration.modal_system import ModalSystem, Poles

SETTLED = 0.002
UNSETTLED = 0.02
_FEWEST_MODES, _MOST_MODES = 4, 128
_SAG = 0.008  # of the variance across two steps: a quarter of that within one, and 0.1 % of σ
_ADDED_TIMES = 2000


@dataclass(frozen=True, kw_only=True)
class Convergence:
    """What was needed for the spectral moments to converge."""

    modes: int
    """The number of modes, with the residual ones."""
    frequencies: int
    """The number of frequencies in the integration."""
    times: int
    """The number of times: 1 for a stationary response."""
    change: float = shown("%")
    """The largest change in a reported moment when the modes were last doubled."""


@dataclass(frozen=True, eq=False)
class SpectralMoments:
    """`values` is [order, time, response], and NaN where a moment does not converge.

    A stationary response has one time, and no `pieces`.
    """

    values: Array
    poles: Poles
    pieces: Pieces | None
    convergence: Convergence


def spectral_moments(
    system: ModalSystem,
    kinds: npt.NDArray[np.str_],
    spectrum: PowerSpectrum,
    envelope: Envelope | None,
    duration: float,
    *,
    continuous: bool,
) -> SpectralMoments:
    """`kinds` says which responses are of one quantity, so that one near zero is judged beside the others.

    The modes are taken in the system's order. A `continuous` structure has endlessly many more.
    """
    poles, values, frequencies, change = _choose_modes(system, kinds, spectrum, continuous)
    unsettled, pieces = change > UNSETTLED, None
    if envelope is not None:
        pieces, values, frequencies = _follow_in_time(poles, spectrum, envelope, duration)
    convergence = Convergence(
        modes=len(poles.poles) // 2,
        frequencies=frequencies,
        times=values.shape[1],
        change=float(change[~unsettled].max(initial=0.0)),
    )
    return SpectralMoments(np.where(unsettled[:, None], np.nan, values), poles, pieces, convergence)


def _stationary(poles: Poles, spectrum: PowerSpectrum) -> tuple[Array, int]:
    def gains(omega: Array) -> list[Array]:
        return [np.abs(poles.transfer(omega)) ** 2]

    return integrate_moments(
        gains, (1, poles.residues.shape[1]), spectrum, panel_edges(poles.poles, spectrum)
    )


def _choose_modes(
    system: ModalSystem, kinds: npt.NDArray[np.str_], spectrum: PowerSpectrum, continuous: bool
) -> tuple[Poles, Array, int, Array]:
    """Double the modes until the stationary moments converge. Also their last change, [order, response]."""
    available = len(system.frequencies)
    # The upper half of a mesh's modes belong to the mesh, and would make any sum look converged.
    most = min(_MOST_MODES, available // 2) if continuous else available
    counts = [most >> halvings for halvings in range(10, 0, -1) if most >> halvings >= _FEWEST_MODES]
    trials: list[tuple[Poles, Array, int]] = []
    for count in [*counts, most]:
        poles = system.truncated(count).poles()
        trials.append((poles, *_stationary(poles, spectrum)))
        if count == available:
            return *trials[-1], np.zeros((3, len(kinds)))
        if len(trials) > 1:
            change = _change(trials[-2][1], trials[-1][1], kinds)
            if change.max() <= SETTLED:
                return *trials[-1], change
    # More modes do nothing for a moment that diverges, so take the fewest that serve the others.
    sound, best = change <= UNSETTLED, trials[-1][1]
    return *next(each for each in trials if (_change(each[1], best, kinds)[sound] <= SETTLED).all()), change


def _change(before: Array, after: Array, kinds: npt.NDArray[np.str_]) -> Array:
    scale = after[:, 0].copy()
    for kind in set(kinds):
        alike = kinds == kind
        scale[:, alike] = np.maximum(scale[:, alike], 0.01 * scale[:, alike].max(axis=1, keepdims=True))
    return np.divide(np.abs(after - before)[:, 0], scale, out=np.zeros_like(scale), where=scale > 0)


def _follow_in_time(
    poles: Poles, spectrum: PowerSpectrum, envelope: Envelope, duration: float
) -> tuple[Pieces, Array, int]:
    """Add times wherever a variance near its peak is not straight between its neighbours."""
    pieces = envelope.piecewise_form(duration)
    # After a jump |M|² falls only as 1/ω², so under white noise α1 and α2 are infinite.
    orders = 1 if pieces.jumps and spectrum.tail_exponent == 0 else 3
    edges = panel_edges(poles.poles, spectrum, 1 / np.diff(pieces.times).min())
    most = len(pieces.times) + _ADDED_TIMES
    while True:
        times, gains = pieces.times, functools.partial(squared_gains, poles, pieces)
        values, used = integrate_moments(
            gains, (len(times), poles.residues.shape[1]), spectrum, edges, orders
        )
        sag = _sag(times, values[0])
        coarse = np.convolve(sag > _SAG, [1, 1]) > 0
        if not coarse.any():
            return pieces, values, used
        if len(times) + 3 * coarse.sum() > most:
            warn(
                f"The variance varies too quickly for {len(times):,} times to follow, so σ and the levels "
                f"may be {100 * sag.max() / 8:.2g} % off. Give a smoother envelope."
            )
            return pieces, values, used
        quarters = times[:-1][coarse] + np.outer([0.25, 0.5, 0.75], np.diff(times)[coarse])
        pieces = pieces.cut_at(np.union1d(times, quarters))


def _sag(times: Array, variance: Array) -> Array:
    """At each inner time, how far any variance is from the line between its neighbours, over its peak."""
    relative = variance / np.maximum(variance.max(axis=0), np.finfo(float).tiny)
    before, at, after = relative[:-2], relative[1:-1], relative[2:]
    share = ((times[1:-1] - times[:-2]) / (times[2:] - times[:-2]))[:, None]
    sag: Array = (np.abs(before + share * (after - before) - at) * np.max([before, at, after], axis=0)).max(
        axis=1
    )
    return sag
