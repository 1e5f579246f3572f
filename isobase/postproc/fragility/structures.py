"""The distribution of the structures' strengths, with no assumed shape.

Where some structures are nearly too weak to stand at all, the collapse intensity is far from lognormal. That
of one structure under many records still is. So a curve can be the mean of lognormal ones, one for each
quantile of the structures.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import scipy

from isobase._core import Array

_SCORES = np.linspace(-4.5, 3.5, 33)
QUANTILE_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_WEAKEST = 1e-6  # of the weakest structure that stands


@dataclass(frozen=True, eq=False)
class Structures:
    """A structure's strength is its geometric mean collapse intensity: zero if it fails with no earthquake,
    and NaN if that is not known.

    A small sample has by chance too many weak structures, or too few. Where a predictor of the strength has a
    known distribution, its normal `scores` show that. They count by the share of variance that is
    `explained`.
    """

    strengths: Array
    scores: Array | None = None
    explained: float = 0.0

    def quantiles(self, counts: Array, floor: float, ratio: float = 1.0, shift: float = 0.0) -> Array:
        """The logarithms of the strengths that stand, at `QUANTILE_WEIGHTS`, with each structure taken
        `counts` times. `ratio` and `shift` move the structures' normal scores.
        """
        drawn = np.repeat(np.arange(len(counts)), counts.astype(int) * ~np.isnan(self.strengths))
        strengths = np.sort(self.strengths[drawn])
        if not strengths.any():  # such a resample's curve is its floor
            return np.full(len(_SCORES), math.log(np.nanmax(self.strengths)))
        scores = scipy.special.ndtri((np.arange(len(drawn)) + 0.625) / (len(drawn) + 0.25))  # Blom's
        if self.scores is not None:
            scores += self.explained * (np.sort(self.scores[drawn]) - scores)
        scores, strengths = ratio * scores[strengths > 0] + shift, strengths[strengths > 0]
        wanted = scipy.special.ndtri(np.minimum(floor + (1 - floor) * scipy.special.ndtr(_SCORES), 1 - 1e-9))
        # Beyond the samples it is lognormal, unless there is a floor: the strength then falls to zero there.
        slope = np.log(strengths).std() / scores.std() if np.ptp(scores) else 0.0
        beyond = slope * (wanted - np.clip(wanted, scores[0], scores[-1]))
        if 0 < floor < scipy.special.ndtr(scores[0]):
            scores = np.append(scipy.special.ndtri(floor), scores)
            strengths, beyond = np.append(_WEAKEST * strengths[0], strengths), np.maximum(beyond, 0)
        return np.asarray(np.log(np.interp(wanted, scores, strengths)) + beyond)

    def by_theory(self, floors: Array, generator: np.random.Generator) -> Array:
        """Quantiles for each of the floors, with the errors that a normal sample of this size would have."""
        count, once = int(np.sum(~np.isnan(self.strengths))), np.ones(len(self.strengths))
        dof = max(count - 1, 1)
        ratios = np.sqrt(generator.chisquare(dof, len(floors)) / dof) ** math.sqrt(1 - self.explained**2)
        shifts = generator.normal(size=len(floors)) * math.sqrt((1 - self.explained) / count)
        return np.array([self.quantiles(once, *each) for each in zip(floors, ratios, shifts, strict=True)])


def strengths_of(logarithms: Array) -> Array:
    """From the collapse intensities as [structure, record]. NaN for one that has none.

    A record that is missing does not bias them.
    """

    def mean(values: Array, axis: int) -> Array:
        counts = np.isfinite(values).sum(axis=axis, keepdims=True)
        return np.asarray(np.nansum(values, axis=axis, keepdims=True) / np.where(counts, counts, np.nan))

    of_records = mean(logarithms - mean(logarithms, 1), 0)
    return np.exp(mean(logarithms - of_records, 1)[:, 0])
