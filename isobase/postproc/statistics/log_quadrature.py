"""Integrals of exp(-V) in logarithms, for many potentials V at once, however narrow or far out their mass."""

from collections.abc import Callable

import numpy as np

from isobase._core import Array

Potential = Callable[[Array], Array]
"""V at points of shape (cases, points)."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_DEPTH = 40.0  # exp(-40) of a piece's peak is below round-off


def log_rule(potential: Potential, breaks: Array) -> tuple[Array, Array]:
    """Points, and the logarithms of exp(-V) times their weights. V is monotonic between sorted `breaks`.

    Each piece is integrated from its peak only as far as it matters, which bisection finds.
    """
    at_breaks = potential(breaks)
    rises = at_breaks[:, :-1] <= at_breaks[:, 1:]
    start = np.where(rises, breaks[:, :-1], breaks[:, 1:])
    span = np.diff(breaks) * np.where(rises, 1.0, -1.0)
    cutoff = np.minimum(at_breaks[:, :-1], at_breaks[:, 1:]) + _DEPTH
    for octaves in (32, 16, 8, 4, 2, 1, 0.5, 0.25):
        shorter = span * 2.0**-octaves
        span = np.where(potential(start + shorter) > cutoff, shorter, span)
    shape = (len(breaks), span.shape[1] * _NODES.size)
    points = (start[..., None] + span[..., None] * (_NODES + 1) / 2).reshape(shape)
    with np.errstate(divide="ignore"):  # a piece of no length has no weight
        log_weights = (np.log(np.abs(span))[..., None] + np.log(_WEIGHTS / 2)).reshape(shape)
    return points, log_weights - potential(points)


def log_sum(logarithms: Array) -> Array:
    """log Σ exp along each row. scipy's `logsumexp` takes five to ten times as long at these sizes."""
    largest = np.maximum(logarithms.max(axis=1), -np.finfo(float).max)
    with np.errstate(divide="ignore"):
        total: Array = largest + np.log(np.exp(logarithms - largest[:, None]).sum(axis=1))
    return total


def log_integral(potential: Potential, breaks: Array) -> Array:
    return log_sum(log_rule(potential, breaks)[1])
