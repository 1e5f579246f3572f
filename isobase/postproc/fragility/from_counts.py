"""The fragility curve of counts of collapses at fixed intensities.

Baker, "Efficient Analytical Fragility Function Fitting Using Dynamic Structural Analysis" (2015).
"""

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array
from isobase.errors import InputError
from isobase.postproc.fragility.curve import FragilityCurve, Lognormals, Resampled
from isobase.postproc.fragility.inputs import RESAMPLES, checked_bootstrap, numbers, parameters
from isobase.postproc.fragility.likelihood import fit_normal
from isobase.postproc.fragility.steps import ShareBounds


def fit_fragility_to_counts(
    intensities: npt.ArrayLike,
    collapses: npt.ArrayLike,
    trials: npt.ArrayLike,
    *,
    unresolved: npt.ArrayLike = 0,
    seed: int = 0,
    resamples: int = RESAMPLES,
    confidence: float = 0.95,
) -> FragilityCurve:
    """The lognormal fragility curve of a multiple-stripe analysis, by maximum likelihood.

    At each intensity, `collapses` of the `trials` collapsed, and `unresolved` of them ended in a solver
    failure. One number serves for all intensities. Unresolved trials stay out of the fit, and the intervals
    hold both extremes: that all collapsed, and that none did. The intervals take the trials as independent.

    >>> curve = fit_fragility_to_counts([0.5, 1.0, 2.0], collapses=[4, 20, 36], trials=40)
    >>> round(curve.median, 3), round(curve.dispersion, 3)
    (1.0, 0.541)
    """
    bootstrap, levels = checked_bootstrap(seed, resamples, confidence), numbers("intensities", intensities)
    if (levels == 0).any():
        raise InputError("intensities: each must be above zero")
    given = {"collapses": collapses, "trials": trials, "unresolved": unresolved}
    counts = np.array([_counts(name, each, len(levels)) for name, each in given.items()])
    if (beyond := np.flatnonzero((counts[0] + counts[2] > counts[1]) | (counts[1] == 0))).size:
        failed, total, unknown = counts[:, beyond[0]]
        raise InputError(
            f"trials: entry {beyond[0] + 1} has {total:g}, for {failed:g} collapses and {unknown:g} "
            "unresolved. Give all the trials at that intensity, at least one"
        )
    levels, level = np.unique(levels, return_inverse=True)
    failed, total, unknown = (np.bincount(level, each).astype(float) for each in counts)
    resolved, sets = total - unknown, list[Lognormals]()
    fitted = None
    if not (reason := _why_no_curve(np.log(levels), failed, resolved)):
        fitted = _fitted(levels, failed[None], resolved)
        generator = np.random.default_rng(seed)
        extremes = [(failed + unknown, total), (failed, total)] if unknown.any() else []
        for some, of in [(failed, resolved), *extremes]:
            fit = _fitted(levels, some[None], of)
            chances = scipy.special.ndtr(fit.slope * np.log(levels) + fit.offset)
            drawn = generator.binomial(of.astype(int), chances, (resamples, len(levels)))
            sets.append(_fitted(levels, drawn.astype(float), of))
    return FragilityCurve(
        **parameters(fitted, Resampled(tuple(sets), bootstrap.confidence)),
        floor=0.0,
        count=int(total.sum()),
        censored=0,
        unresolved=int(unknown.sum()),
        reason=reason,
        intensities=levels[resolved > 0],
        shares=failed[resolved > 0] / resolved[resolved > 0],
        _counted=ShareBounds(levels, failed / total, levels, (failed + unknown) / total, int(total.min())),
    )


def _counts(name: str, given: npt.ArrayLike, length: int) -> Array:
    counts = numbers(name, given, dimensions=(0, 1))
    if (counts.ndim and len(counts) != length) or (counts % 1).any():
        raise InputError(f"{name}: give a whole number for each of the {length} intensities, or one for all")
    return np.broadcast_to(counts, length)


def _why_no_curve(logarithms: Array, failed: Array, resolved: Array) -> str | None:
    with_collapse, with_survival = logarithms[failed > 0], logarithms[failed < resolved]
    if not (with_collapse.size and with_survival.size):
        return "A curve needs some trials that collapsed and some that survived."
    if with_survival.max() <= with_collapse.min():
        return "A dispersion needs a survival at a higher intensity than some collapse: add intensities."
    if np.average(logarithms, weights=failed) <= np.average(logarithms, weights=resolved) + 1e-9:
        return "The share of collapses does not rise with the intensity."
    return None


def _fitted(levels: Array, failed: Array, total: Array) -> Lognormals:
    """`failed` has a row for each fit. A collapse is an upper bound, and a survival a lower one."""
    centre, scale = np.log(levels).mean(), np.log(levels).std()
    x, beyond = (np.log(levels) - centre) / scale, np.full(len(levels), np.inf)
    weights, none = np.hstack([failed, total - failed]), np.zeros(len(failed))
    slope, offset = fit_normal(np.zeros((len(failed), 3)), np.block([[-beyond, x], [x, beyond]]), weights)
    return Lognormals(none, none + 1, slope / scale, offset - slope * centre / scale)
