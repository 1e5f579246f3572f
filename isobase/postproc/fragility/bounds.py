"""Collapse intensities that may be known only by bounds."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, Mask
from isobase.postproc.fragility.likelihood import mean_between


@dataclass(frozen=True, eq=False)
class CollapseBounds:
    """Each collapse intensity lies from `lower` to `upper`, as [structure, record]."""

    lower: Array
    upper: Array
    unresolved: Mask

    @property
    def is_unknown(self) -> Mask:
        return np.asarray((self.lower == 0) & np.isinf(self.upper))

    @property
    def is_fitted(self) -> Mask:
        """Those that belong to the lognormal part of the curve."""
        return np.asarray((self.upper > 0) & np.isfinite(self.lower) & ~self.is_unknown)

    def extremes(self) -> list[CollapseBounds]:
        """With every unresolved intensity at its lower bound, and then at its upper one."""
        return [
            CollapseBounds(
                np.where(self.unresolved, end, self.lower),
                np.where(self.unresolved, end, self.upper),
                self.unresolved,
            )
            for end in (self.lower, self.upper)
        ]

    def logarithms(self, median: float, dispersion: float) -> Array:
        """Of each intensity, or their mean between its bounds on this curve. NaN if it is not fitted."""
        with np.errstate(divide="ignore"):
            z = np.log(np.stack([self.lower, self.upper]) / median) / dispersion
        found, is_bounded = np.where(self.is_fitted, z[0], np.nan), self.is_fitted & (self.lower < self.upper)
        found[is_bounded] = mean_between(z[:, is_bounded])
        return found * dispersion + math.log(median)


def scatter(logarithms: Array) -> list[tuple[float, int]]:
    """The variance of the structures' means with their number, and then the same of the records'."""
    found = []
    for values in (logarithms, logarithms.T):
        means = np.nanmean(values[~np.isnan(values).all(axis=1)], axis=1)
        found.append((float(means.var(ddof=1)) if len(means) > 1 else 0.0, len(means)))
    return found
