"""The fragility curve of collapse intensities, as an incremental dynamic analysis gives them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import numpy.typing as npt

from isobase._core import Array, Mask
from isobase.errors import InputError
from isobase.postproc.fragility.bounds import CollapseBounds
from isobase.postproc.fragility.curve import FragilityCurve, Resampled
from isobase.postproc.fragility.inputs import RESAMPLES, checked_bootstrap, numbers, parameters
from isobase.postproc.fragility.resampling import Fit, Floor
from isobase.postproc.fragility.steps import ShareBounds, kaplan_meier
from isobase.postproc.fragility.structures import Structures
from isobase.postproc.statistics.intervals import Bootstrap

FEWEST_RECORDS = 3
_ALIKE = 1e-4


def fit_fragility(
    intensities: npt.ArrayLike,
    *,
    censored: npt.ArrayLike | None = None,
    unresolved: npt.ArrayLike | None = None,
    seed: int = 0,
    resamples: int = RESAMPLES,
    confidence: float = 0.95,
) -> FragilityCurve:
    """The lognormal fragility curve of collapse intensities, by maximum likelihood.

    `intensities` has one for each record, or is a table with a row for each structure and a column for each
    record. Zero is a collapse with no earthquake. Where `censored` is true, the structure survived that
    intensity, the highest that was tried. Where `unresolved` is true, it survived that intensity, which may
    be zero, and the solver failed beyond. Such a trial is not a collapse, and the intervals hold both
    extremes: a collapse just there, and none at all. The intervals resample records and structures as
    clusters.

    >>> curve = fit_fragility([0.4, 0.5, 0.8, 1.0, 1.6, 2.0])
    >>> round(curve.median, 3), round(curve.dispersion, 3), round(curve.at(0.5).value, 2)
    (0.894, 0.633, 0.18)
    """
    lower = numbers("intensities", intensities, dimensions=(1, 2))
    is_censored, is_unresolved = (
        _flags(name, given, lower.shape)
        for name, given in (("censored", censored), ("unresolved", unresolved))
    )
    if (is_censored & (is_unresolved | (lower == 0))).any():
        raise InputError("censored: such a trial survived a positive intensity, and is not also unresolved")
    upper = np.where(is_censored | is_unresolved, np.inf, lower)
    bounds = CollapseBounds(np.atleast_2d(lower), np.atleast_2d(upper), np.atleast_2d(is_unresolved))
    return fit_bounds(bounds, checked_bootstrap(seed, resamples, confidence))


def _flags(name: str, given: npt.ArrayLike | None, shape: tuple[int, ...]) -> Mask:
    if given is None:
        return np.zeros(shape, dtype=bool)
    flags = numbers(name, given, dimensions=(1, 2))
    if flags.shape != shape or not np.isin(flags, (0, 1)).all():
        raise InputError(f"{name}: give true or false for each of the intensities, in the same shape")
    return flags.astype(bool)


def fit_bounds(
    bounds: CollapseBounds,
    bootstrap: Bootstrap,
    floor: Floor | None = None,
    structures: Structures | None = None,
) -> FragilityCurve:
    """Without a `floor`, it is the share of zeros. One seed pairs the resamples of equal shapes."""
    collapses, shares = kaplan_meier(bounds)
    evidence: dict[str, Any] = {
        "floor": floor.value if floor else float(shares[collapses == 0].max(initial=0.0)),
        "count": bounds.lower.size,
        "censored": int(np.sum(np.isinf(bounds.upper) & ~bounds.unresolved)),
        "unresolved": int(bounds.unresolved.sum()),
        "intensities": collapses,
        "shares": shares,
        "_counted": ShareBounds.of(bounds, is_random=bool(floor and np.ptp(floor.draws))),
    }
    if reason := _why_no_curve(bounds):
        low, high = bounds.lower[bounds.is_fitted], bounds.upper[bounds.is_fitted]
        median = float(np.exp(np.log(low).mean())) if low.size and (low == high).all() else None
        evidence |= parameters(None, Resampled((), bootstrap.confidence)) | {"median": median}
        return FragilityCurve(**evidence, reason=reason)
    fit = Fit(bounds, bootstrap, floor, structures)
    fits = [fit]
    if bounds.unresolved.any():
        fits += [Fit(each, bootstrap, floor, structures, fit) for each in bounds.extremes()]
    refits = tuple(each.resampled() for each in fits)
    resampled = Resampled(
        refits,
        bootstrap.confidence,
        tuple(each.by_theory(refit) for each, refit in zip(fits, refits, strict=True)),
        fit.alone(samples=False),
        fit.alone(records=False),
        floor.highest if floor else 0.0,
    )
    return FragilityCurve(**parameters(fit.curve(), resampled), **evidence, reason=None)


def logarithms_of(bounds: CollapseBounds, bootstrap: Bootstrap) -> Array | None:
    """Of each intensity; one that has only bounds is at its mean on the curve. None with no curve."""
    if _why_no_curve(bounds):
        return None
    fit = Fit(bounds, bootstrap)
    return bounds.logarithms(math.exp(fit.mean), fit.dispersion)


def _why_no_curve(bounds: CollapseBounds) -> str | None:
    collapsed = bounds.is_fitted & np.isfinite(bounds.upper)
    records, with_collapse = bounds.lower.shape[1], int(collapsed.any(axis=0).sum())
    if bounds.is_unknown.all():
        return "Every trial is unresolved."
    if not bounds.is_fitted.any():
        which = " that is resolved" * bool(bounds.unresolved.any())
        return f"Every structure{which} collapses with no earthquake."
    if records < FEWEST_RECORDS:
        return (
            f"A dispersion needs at least {FEWEST_RECORDS} records, and there {_are(records)} only {records}."
        )
    if with_collapse < FEWEST_RECORDS:
        return (
            f"A dispersion needs a collapse under at least {FEWEST_RECORDS} records, and there "
            f"{_are(with_collapse)} {with_collapse} such."
        )
    highest = np.where(bounds.is_fitted, bounds.lower, 0.0).max(axis=1)
    if (highest <= np.where(collapsed, bounds.upper, np.inf).min(axis=1) * (1 + _ALIKE)).all():
        return "The records' collapse intensities are all alike, so they give no dispersion."
    return None


def _are(count: int) -> str:
    return "is" if count == 1 else "are"
