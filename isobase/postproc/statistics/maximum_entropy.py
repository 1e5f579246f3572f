"""The density exp(-a0 - a1·y - a2·y² - a3·y³ - a4·y⁴) with mean 0, variance 1 and a given shape.

Everything works on many cases at once: coefficients are rows (a1, a2, a3, a4), and a0 normalises.
"""

import functools

import numpy as np

from isobase._core import Array
from isobase.postproc.statistics.log_quadrature import log_integral, log_rule, log_sum

MOMENT_TOLERANCE = 1e-7
_EVALUATIONS = 400
_MARGIN = 100.0  # beyond the outermost turning point, in standard deviations


def fit(skewness: Array, excess_kurtosis: Array) -> Array:
    """The coefficients for each shape, or NaN where none were found.

    They minimise the convex function log ∫exp(-a·yʲ)dy + a·m, whose gradient is the misfit of the moments m.
    """
    size = np.abs(skewness)
    target = np.column_stack([0 * size, 0 * size + 1, size, excess_kurtosis + 3])
    with np.errstate(all="ignore"):  # a wild trial step may overflow, and is then rejected
        a = _newton(_start(target), target)
    a[skewness < 0] *= [-1, 1, -1, 1]
    return a


def log_tail(a: Array, y: Array) -> Array:
    """log P(Y <= y), for one y in each case."""
    breaks = _breaks(a)
    below = np.minimum(breaks, y[:, None])
    below[:, 0] -= _MARGIN
    below[:, -1] = y
    potential = functools.partial(_potential, a)
    return log_integral(potential, below) - log_integral(potential, breaks)


def log_density(a: Array, y: Array) -> Array:
    """For a row of y in each case."""
    return -_potential(a, y) - log_integral(functools.partial(_potential, a), _breaks(a))[:, None]


def peaks(a: Array) -> Array:
    """Where one case's density has its one or two peaks."""
    roots = np.roots(a[::-1] * [4, 3, 2, 1])
    return np.sort(roots[roots.imag == 0].real)[::2].astype(np.float64)


def _potential(a: Array, y: Array) -> Array:
    return y * (a[:, :1] + y * (a[:, 1:2] + y * (a[:, 2:3] + y * a[:, 3:])))


def _breaks(a: Array) -> Array:
    """The turning points (or the real part of a complex pair), and an end beyond each side."""
    companion = np.zeros((len(a), 3, 3))
    companion[:, 1, 0] = companion[:, 2, 1] = 1
    companion[:, 0] = -a[:, 2::-1] * [3, 2, 1] / (4 * a[:, 3:])
    roots = np.sort(np.linalg.eigvals(companion).real, axis=1)
    return np.column_stack([roots[:, 0] - _MARGIN, roots, roots[:, -1] + _MARGIN])


def _state(a: Array) -> tuple[Array, Array, Array]:
    """The logarithm of the integral, and the mean and covariance of (y, y², y³, y⁴)."""
    y, logarithms = log_rule(functools.partial(_potential, a), _breaks(a))
    log_total = log_sum(logarithms)
    weights = np.exp(logarithms - log_total[:, None])
    square = y * y
    powers = np.stack([y, square, square * y, square * square], axis=1)
    moments = (powers @ weights[..., None])[..., 0]
    powers -= moments[..., None]
    return log_total, moments, (powers * weights[:, None]) @ powers.transpose(0, 2, 1)


def _newton(a: Array, target: Array) -> Array:
    """Damped Newton steps. A case leaves the arrays when it is solved."""
    solved, left = np.full_like(a, np.nan), np.arange(len(a))
    step, objective, length = np.zeros_like(a), np.full(len(a), np.inf), np.ones(len(a))
    for _ in range(_EVALUATIONS):
        if not left.size:
            break
        trial = a + length[:, None] * step
        log_total, moments, covariance = _state(trial)
        value, misfit = log_total + (trial * target).sum(axis=1), moments - target
        better = value <= objective + 1e-14 * (1 + np.abs(trial * target).sum(axis=1))
        a[better], objective[better] = trial[better], value[better]
        step[better] = _step(a[better], covariance[better], misfit[better])
        length = np.where(better, np.minimum(1, 4 * length), length / 4)
        done = np.abs(misfit / np.maximum(1, target)).max(axis=1) < MOMENT_TOLERANCE
        solved[left[done]] = trial[done]
        left, a, target, step, objective, length = (
            part[~done] for part in (left, a, target, step, objective, length)
        )
    return solved


def _step(a: Array, covariance: Array, misfit: Array) -> Array:
    """Newton's step, shortened where it would take a4 near zero: below it there is no density."""
    ridged = covariance * (1 + 1e-15 * np.eye(4)) + 1e-30 * np.eye(4)
    step = np.nan_to_num(np.linalg.solve(ridged, misfit[..., None])[..., 0], posinf=0, neginf=0)
    shortened: Array = step / np.maximum(1, -2 * step[:, 3:] / a[:, 3:])
    return shortened


def _start(target: Array) -> Array:
    """The best of a stock of densities, or the perturbation of the normal density if that is better."""
    stock, log_totals = _stock()
    values = target @ stock.T + log_totals
    s, k = target[:, 2], target[:, 3] - 3
    a4 = np.maximum((3 * s**2 - k) / 24, s**2 / 71.9) + 1e-14
    near_normal = np.column_stack([s / 2, 0.5 + 5 * s**2 / 8 - 6 * a4, -s / 6, a4])
    log_total = log_integral(functools.partial(_potential, near_normal), _breaks(near_normal))
    is_better = log_total + (near_normal * target).sum(axis=1) < values.min(axis=1)
    return np.where(is_better[:, None], near_normal, stock[values.argmin(axis=1)])


@functools.cache
def _stock() -> tuple[Array, Array]:
    """The densities exp(-x⁴ - b·x² - c·x), standardised, with the logarithms of their integrals."""
    wells = np.concatenate([np.linspace(3, -12, 31), -np.geomspace(13, 3000, 40)])
    b, tilt = (grid.ravel() for grid in np.meshgrid(wells, np.linspace(0, 9, 28)))
    c = tilt / np.sqrt(0.5 + np.abs(b) / 2)  # exp(-2·tilt) is about the ratio of two peaks' masses
    _, moments, covariance = _state(np.column_stack([c, b, 0 * b, 0 * b + 1]))
    mean, std = moments[:, 0], np.sqrt(covariance[:, 0, 0])
    about_mean = np.column_stack([c + 2 * b * mean + 4 * mean**3, b + 6 * mean**2, 4 * mean, 0 * b + 1])
    stock: Array = about_mean * std[:, None] ** np.arange(1.0, 5.0)
    return stock, log_integral(functools.partial(_potential, stock), _breaks(stock))
