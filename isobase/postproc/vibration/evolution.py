"""The response from rest to a harmonic under an envelope: M(t, ω) = ∫0..t h(t - τ)·A(τ)·exp(iωτ) dτ."""

import collections
from collections.abc import Iterator

import numpy as np

from isobase._core import Array
from isobase.motions.envelopes import Pieces
from isobase.postproc.vibration.modal_system import Complex, Poles


def squared_gains(system: Poles, envelope: Pieces, omega: Array) -> Iterator[Array]:
    """|M|² as [frequency, response], at each of the envelope's times.

    Each pole's share y of M·exp(-iωt) obeys ẏ = (pole - iω)·y + A. Over a piece that has a closed form,
    start-up transient included, so the length of a step costs no accuracy.
    """
    rates = system.poles - 1j * omega[:, None] + envelope.decay
    shares, last_step = np.zeros_like(rates), 0.0
    yield np.zeros((len(omega), system.residues.shape[1]))
    for step, start, end in zip(np.diff(envelope.times), envelope.starts, envelope.ends, strict=True):
        if abs(step - last_step) > 1e-9 * step:
            carried, from_start, from_end = _step_factors(rates * step)
            fading = np.exp(-envelope.decay * step)
            carried, from_start, from_end = fading * carried, step * fading * from_start, step * from_end
            last_step = step
        shares = carried * shares + start * from_start + end * from_end
        response = shares @ system.residues
        yield response.real**2 + response.imag**2


def _step_factors(x: Complex) -> tuple[Complex, Complex, Complex]:
    """exp(x), and the integrals over u from 0 to 1 of exp(x·(1 - u)) times 1 - u and times u."""
    small, grown = np.abs(x) < 1e-2, np.exp(x)
    safe = np.where(small, 1.0, x)
    rising = np.where(small, 1 / 2 + x / 6 + x**2 / 24 + x**3 / 120, (grown - 1 - safe) / safe**2)
    whole = np.where(small, 1 + x * rising, (grown - 1) / safe)
    return grown, whole - rising, rising


def squared_gain_at(system: Poles, envelope: Pieces, omega: Array, time: float) -> Array:
    """|M|² as [frequency, response], at any time within the envelope's."""
    so_far = envelope.cut_at(np.append(envelope.times[envelope.times < time], time))
    (last,) = collections.deque(squared_gains(system, so_far, omega), maxlen=1)
    return last
