"""What the trials say of the probability of collapse with no fitted curve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.postproc.fragility.bounds import CollapseBounds
from isobase.postproc.statistics.sample_intervals import Interval, probability_interval


@dataclass(frozen=True, eq=False)
class ShareBounds:
    """At least the share `least[i]` has collapsed from `collapsed_at[i]` up, and at most `most[i]` up to
    `survived_to[i]`. There are as many independent trials as `clusters`, or none if nothing is left to
    chance.
    """

    collapsed_at: Array
    least: Array
    survived_to: Array
    most: Array
    clusters: int

    @classmethod
    def of(cls, bounds: CollapseBounds, *, is_random: bool) -> ShareBounds:
        """`is_random` says that even a single structure is only one draw."""
        (structures, records), shares = (
            bounds.lower.shape,
            np.arange(bounds.lower.size + 1) / bounds.lower.size,
        )
        if not bounds.upper.any():
            clusters = structures * (structures > 1 or is_random)
        else:
            clusters = min(structures, records) if structures > 1 else records
        return cls(
            np.sort(bounds.upper, None), shares[1:], np.sort(bounds.lower, None), shares[:-1], clusters
        )

    def interval(self, intensity: float, confidence: float) -> Interval:
        least = np.append(0.0, self.least)[np.searchsorted(self.collapsed_at, intensity, side="right")]
        most = max(least, np.append(self.most, 1.0)[np.searchsorted(self.survived_to, intensity)])
        if not self.clusters:
            return float(least), float(most)
        low, high = probability_interval(self.clusters * np.array([least, most]), self.clusters, confidence)
        return float(low[0]), float(high[1])


def kaplan_meier(bounds: CollapseBounds) -> tuple[Array, Array]:
    """The rising collapse intensities, and the share collapsed by each. A bracket counts at its top."""
    lower, upper = bounds.lower[~bounds.is_unknown], bounds.upper[~bounds.is_unknown]
    is_censored = np.isinf(upper)
    ends = np.where(is_censored, lower, upper)
    order = np.lexsort([is_censored, ends])
    collapses = ~is_censored[order]
    surviving = np.cumprod(1 - collapses / np.arange(len(order), 0, -1))
    return ends[order][collapses], np.round(1 - surviving[collapses], 12).astype(float)
