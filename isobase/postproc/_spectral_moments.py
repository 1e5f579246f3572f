"""Spectral moments of a linear structure's responses, with modes and times chosen by convergence."""

from __future__ import annotations

import functools
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._arrays import Array
from isobase._fields import shown
from isobase._warnings import warn
from isobase.motions._envelopes import Envelope, Pieces
from isobase.motions._power_spectra import PowerSpectrum
from isobase.postproc._evolution import squared_gains
from isobase.postproc._frequency_integral import integrate_moments, panel_edges
from isobase.postproc._modal_system import ModalSystem, Poles

SETTLED = 0.002
UNSETTLED = 0.02
_FEWEST_MODES, _MOST_MODES = 4, 128
_STEP_COUNTS = (128, 256, 512, 1024, 2048, 4096)


@dataclass(frozen=True, kw_only=True)
class Convergence:
    """What the moments took. `change` is the most that any moment that is given moved as the modes doubled."""

    modes: int
    frequencies: int
    times: int
    change: float = shown("%")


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

    The modes are taken in the system's order. Those of a `continuous` structure are only the first of endlessly many.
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
    """Double the modes until the stationary moments settle. The last item is their change, [order, response]."""
    available = len(system.frequencies)
    # The upper half of a mesh's modes belong to the mesh, and would make any sum look settled.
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
    """Double the times until every other one gives the same peak and the same time spent near it."""
    for steps in _STEP_COUNTS:
        pieces = envelope.pieces(duration, steps)
        # After a jump |M|² falls only as 1/ω², so under white noise α1 and α2 are infinite.
        orders = 1 if pieces.jumps and spectrum.tail_power == 0 else 3
        values, frequencies = integrate_moments(
            functools.partial(squared_gains, poles, pieces),
            (len(pieces.times), poles.residues.shape[1]),
            spectrum,
            panel_edges(poles.poles, spectrum, 1 / np.diff(pieces.times).min()),
            orders,
        )
        if (change := _change_on_half_the_times(pieces.times, values[0])) <= 2 * SETTLED:
            break
    else:
        warn(
            f"The variance varies too quickly for {len(pieces.times):,} times to follow: on half of them it "
            f"changes by {100 * change:.2g} %. Shorten the duration to the part in which the ground shakes."
        )
    return pieces, values, frequencies


def _change_on_half_the_times(times: Array, variance: Array) -> float:
    moving = variance[:, variance.max(axis=0) > 0]
    relative, half = moving / moving.max(axis=0), np.unique([*range(0, len(times), 2), len(times) - 1])
    # Near a design level, the rate of crossing goes about as this power of the variance.
    power = 8
    fine, coarse = (np.trapezoid(relative[at] ** power, times[at], axis=0) for at in (slice(None), half))
    changes = [1 - relative[half].max(axis=0), np.abs(coarse / fine - 1) / power]
    return float(np.max(changes, initial=0.0))
