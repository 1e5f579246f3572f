"""Which density stands for four moments, and the reliability index that it gives."""

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array
from isobase.postproc.statistics import maximum_entropy, pearson

MAXIMUM_ENTROPY = "maximum entropy"
FARTHEST_PEAK = 30.0  # in standard deviations
_TWO_VALUED = 1e-5
_CASES_AT_ONCE = 250


def is_two_valued(skewness: Array, excess_kurtosis: Array) -> npt.NDArray[np.bool_]:
    """On the edge kurtosis = skewness² + 1 all probability sits on two points, and there is no density."""
    return excess_kurtosis + 2 - skewness**2 < _TWO_VALUED * (1 + skewness**2) ** 2


class Densities:
    """The standardised density of each shape: of maximum entropy, or else Pearson's, or else none.

    A symmetric shape with heavy tails has no maximum-entropy density. Near such a shape it has one only
    through a tiny probability some (6 + excess kurtosis)/skewness deviations out, which means nothing.
    """

    def __init__(self, skewness: Array, excess_kurtosis: Array) -> None:
        s, k = self._shape = skewness, excess_kurtosis
        self._pearson = pearson.fit(s, k)
        is_pearson = np.isfinite(self._pearson[:, 0])
        is_heavy = k > 8 / 3 * s**2 + maximum_entropy.MOMENT_TOLERANCE
        is_remote = is_pearson & is_heavy & (6 + k > FARTHEST_PEAK * np.abs(s))
        tried = np.isfinite(s) & ~is_remote & ~is_two_valued(s, k)
        self._entropy = np.full((len(s), 4), np.nan)
        self._entropy[tried] = maximum_entropy.fit(s[tried], k[tried])
        self._by_entropy = np.isfinite(self._entropy[:, 0])
        self._by_pearson = is_pearson & ~self._by_entropy

    def name(self, case: int = 0) -> str | None:
        if self._by_pearson[case]:
            return "Pearson type VII" if abs(self._shape[0][case]) < 1e-9 else "Pearson type IV"
        return MAXIMUM_ENTROPY if self._by_entropy[case] else None

    def peaks(self, case: int = 0) -> Array:
        """Where a maximum-entropy density has its peaks."""
        return maximum_entropy.peaks(self._entropy[case])

    def at(self, y: Array, case: int = 0) -> Array:
        """One case's density at any number of points."""
        if self._by_pearson[case]:
            logarithm = pearson.log_density(self._pearson[[case]], y.reshape(1, -1))
        else:
            logarithm = maximum_entropy.log_density(self._entropy[[case]], y.reshape(1, -1))
        return np.exp(logarithm).reshape(y.shape)

    def beta(self, mean_over_std: Array) -> Array:
        """-Φ⁻¹(P(Y <= -mean/σ)) of each case, or NaN. The thinner tail is integrated, for its digits."""
        beta = np.full(len(mean_over_std), np.nan)
        for family, parameters, chosen, mirror in (
            (maximum_entropy, self._entropy, self._by_entropy, [-1, 1, -1, 1]),
            (pearson, self._pearson, self._by_pearson, [1, -1, -1, 1]),
        ):
            if chosen.any():
                is_safe, distance = mean_over_std[chosen] >= 0, np.abs(mean_over_std[chosen])
                facing = np.where(is_safe[:, None], parameters[chosen], parameters[chosen] * mirror)
                with np.errstate(over="ignore", invalid="ignore"):
                    tail = family.log_tail(facing, -distance)
                beta[chosen] = scipy.special.ndtri_exp(tail) * np.where(is_safe, -1, 1)
        is_normal = np.hypot(*self._shape) < 1e-12
        return np.where(is_normal, mean_over_std, np.where(np.isfinite(beta), beta, np.nan))


def betas(moments: Array) -> Array:
    """β for arrays of mean, σ, skewness and excess kurtosis. NaN where there is no density."""
    parts = np.array_split(moments, range(_CASES_AT_ONCE, moments.shape[1], _CASES_AT_ONCE), axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.concatenate([Densities(s, k).beta(mean / std) for mean, std, s, k in parts])
