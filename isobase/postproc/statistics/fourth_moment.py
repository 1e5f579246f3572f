"""The reliability index β of a limit state Z, which fails at Z <= 0, from its first four moments."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array, shown
from isobase.errors import InputError
from isobase.postproc.statistics.density import FARTHEST_PEAK, MAXIMUM_ENTROPY, Densities, is_two_valued
from isobase.postproc.statistics.intervals import RESAMPLES, Bootstrap, share
from isobase.postproc.statistics.moments import Moments, checked_samples, sample_moments

FEWEST_SAMPLES = 8


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """The reliability index of a limit state Z, which fails at Z <= 0, with what it rests on."""

    beta: float | None = shown(default=None)
    """The reliability index β = -Φ⁻¹(P(Z <= 0)). None if there is none, and `reason` then says why."""
    beta_interval: tuple[float, float] | None = shown(default=None)
    """The bootstrap interval of β, with infinite ends if too many resamples have no β. None without any."""
    failure_probability: float | None = shown(default=None)
    """P(Z <= 0) by the fitted density. None without β."""
    log10_failure_probability: float | None = shown(default=None)
    """Its logarithm to base 10, which stays finite where the probability rounds to zero."""
    density: str | None = None
    """The fitted density: maximum entropy, or Pearson type IV or VII. None without β."""
    moments: Moments | None = None
    """The first four moments of Z. None with fewer than two samples."""
    mean_over_std: float | None = shown(default=None)
    """The mean of Z over its standard deviation, which is β if Z is normal."""
    lognormal_beta: float | None = shown(default=None)
    """β by a lognormal fit, for comparison. None if Z reaches the origin of that fit."""
    count: int | None = None
    """The number of samples. None if moments were given."""
    confidence: float = shown("%", default=0.95)
    """The confidence level of the interval."""
    resamples: int = 0
    """The number of bootstrap resamples."""
    resamples_without_beta: int = 0
    """How many of the resamples have no β."""
    warnings: tuple[str, ...] = ()
    """Cautions on β, such as that it is an extrapolation."""
    reason: str | None = None
    """Why there is no β. None if there is one."""

    def density_at(self, z: npt.ArrayLike) -> Array:
        """The fitted probability density at these values of Z."""
        if self.moments is None or self.density is None:
            raise InputError(f"no density was fitted. {self.reason}")
        y = (np.asarray(z, dtype=np.float64) - self.moments.mean) / self.moments.std
        return Densities(*_shape(self.moments)).at(y) / self.moments.std


def reliability_index(moments: Moments) -> float:
    """β = -Φ⁻¹(P(Z <= 0)). `reliability` gives it with its density's name and its warnings.

    >>> round(reliability_index(Moments(1.450, 0.4785, 0.442, -0.448)), 2)
    5.48
    """
    found = reliability(moments)
    if found.beta is None:
        raise InputError(str(found.reason))
    return found.beta


def reliability(
    samples_or_moments: npt.ArrayLike | Moments,
    *,
    seed: int = 0,
    resamples: int = RESAMPLES,
    confidence: float = 0.95,
    lognormal_origin: float = -1.0,
) -> Reliability:
    """The reliability index β of a limit state Z, which fails at Z <= 0, from its first four moments.

    Give at least 8 samples of Z, or its `Moments`. Samples also get a bootstrap interval at `confidence`,
    from `resamples` draws with this `seed`; 0 resamples give none. Where there is no β, the result says why.

    The lognormal fit beside it is that of the distance of Z from `lognormal_origin`, a value that Z cannot
    reach: -1 for Z = capacity/demand - 1, and the limit for Z = limit - damage.
    """
    bootstrap = Bootstrap(seed, resamples, confidence)
    if isinstance(samples_or_moments, Moments):
        return _from_moments(samples_or_moments, None, confidence, lognormal_origin)
    return from_samples(checked_samples(samples_or_moments), bootstrap, lognormal_origin)[0]


def from_samples(samples: Array, bootstrap: Bootstrap, lognormal_origin: float) -> tuple[Reliability, Array]:
    """The reliability, and β of each resample."""
    moments = sample_moments(samples) if samples.size > 1 else None
    found = _from_moments(moments, samples, bootstrap.confidence, lognormal_origin)
    if found.beta is None:
        return found, np.empty(0)
    resampled = bootstrap.betas(samples)
    interval, without = bootstrap.interval(resampled), int(np.isnan(resampled).sum())
    warnings = found.warnings
    if interval and math.isinf(interval[0]):
        warnings += (
            f"The interval of β is unbounded: {without} of {resampled.size} resamples have no β, because the "
            "samples take too few different values.",
        )
    counts = {"resamples": resampled.size, "resamples_without_beta": without}
    return dataclasses.replace(found, beta_interval=interval, warnings=warnings, **counts), resampled  # type: ignore[arg-type]


def _shape(moments: Moments) -> tuple[Array, Array]:
    return np.array([moments.skewness], dtype=float), np.array([moments.excess_kurtosis], dtype=float)


def _from_moments(
    moments: Moments | None, samples: Array | None, confidence: float, lognormal_origin: float
) -> Reliability:
    count = None if samples is None else samples.size
    found = Reliability(moments=moments, count=count, confidence=confidence)
    if moments is None or (count is not None and count < FEWEST_SAMPLES):
        reason = f"There is no β: four moments need at least {FEWEST_SAMPLES} samples, not {count}."
        return dataclasses.replace(found, reason=reason)
    if moments.std == 0:
        return dataclasses.replace(found, reason=f"There is no β: Z is {moments.mean:.4g} with no scatter.")
    ratio, densities = moments.mean / moments.std, Densities(*_shape(moments))
    lognormal = _lognormal_beta(moments, samples, lognormal_origin)
    found = dataclasses.replace(found, mean_over_std=ratio, lognormal_beta=lognormal)
    beta = float(densities.beta(np.array([ratio]))[0])
    if not math.isfinite(beta):
        two_valued = is_two_valued(*_shape(moments))[0]
        cause = "Z takes only two values, or nearly" if two_valued else "its moments are too extreme"
        return dataclasses.replace(found, reason=f"There is no β: no density fits Z, because {cause}.")
    return dataclasses.replace(
        found,
        beta=beta,
        failure_probability=float(scipy.special.ndtr(-beta)),
        log10_failure_probability=float(scipy.special.log_ndtr(-beta)) / math.log(10),
        density=densities.name(),
        warnings=(*_support_warnings(beta, ratio, samples), *_shape_warnings(densities, ratio)),
    )


def _lognormal_beta(moments: Moments, samples: Array | None, origin: float) -> float | None:
    """Fitted by mean and σ. None if Z reaches the origin, which a lognormal variable cannot."""
    side = -math.copysign(1, origin)
    distance = side * (moments.mean - origin)
    if not (origin and distance > 0) or (samples is not None and np.min(side * (samples - origin)) <= 0):
        return None
    cov = moments.std / distance
    variance = math.log1p(cov * cov)
    if not 0 < variance < math.inf:
        return None
    return side * (math.log(distance / abs(origin)) - variance / 2) / math.sqrt(variance)


def _support_warnings(beta: float, ratio: float, samples: Array | None) -> list[str]:
    if samples is None:
        text = f"β = {beta:.3g} is an extrapolation: four moments say little of a tail this far out."
        return [text] if abs(beta) > 3 else []
    failed, count = int(np.sum(samples <= 0)), samples.size
    low, high = share(failed, count, 0.99).interval or (0, 1)
    if not low <= scipy.special.ndtr(-beta) <= high:
        return [f"β = {beta:.3g} disagrees with the samples themselves, of which {failed} of {count} fail."]
    reach = -scipy.special.ndtri(1 / count)
    if abs(beta) <= reach:
        return []
    return [
        f"The fourth-moment β = {beta:.3g} is an extrapolation beyond what {count} samples can support: they "
        f"reach to about β = {math.copysign(reach, beta):.1f}, and mean/σ is {ratio:.3g}. Use it to compare "
        "designs, not as a probability."
    ]


def _shape_warnings(densities: Densities, ratio: float) -> list[str]:
    if densities.name() != MAXIMUM_ENTROPY:
        return [
            f"These moments (heavy tails with little skew) have no maximum-entropy density within "
            f"{FARTHEST_PEAK:g} standard deviations, so β is that of a {densities.name()} density."
        ]
    peaks = densities.peaks()
    if peaks.size == 2 and peaks[0] < -ratio < peaks[1] and densities.at(peaks).min() > 1e-30:
        return ["The fitted density has a peak on each side of Z = 0, so β rests on the size of the lesser."]
    return []
