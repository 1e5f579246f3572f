"""The robustness index of a structure that loses a member, and its total probability of failure."""

import math
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import scipy

from isobase._core import Array, shown
from isobase.errors import InputError
from isobase.postproc.statistics.fourth_moment import Reliability, from_samples
from isobase.postproc.statistics.intervals import RESAMPLES, Bootstrap, Probability, share
from isobase.postproc.statistics.moments import checked_samples
from isobase.postproc.statistics.sample_intervals import binomial_bounds


def robustness_index(beta_intact: float | None, beta_damaged: float | None) -> float | None:
    """The robustness index Iβ = βu/(βu - βr), from the intact and the damaged structure's reliability.

    None where it has no finite value: βr >= βu, or a β is missing.

    >>> round(robustness_index(9.01, 4.73), 3)
    2.105
    """
    if beta_intact is None or beta_damaged is None or not beta_damaged < beta_intact:
        return None
    index = beta_intact / (beta_intact - beta_damaged)
    return index if math.isfinite(index) else None


@dataclass(frozen=True, kw_only=True)
class RobustnessEstimate:
    """The robustness index, from the samples that survived the earthquake, and the total risk of failure."""

    intact: Reliability
    """The reliability of the intact structure, with its index βu."""
    damaged: Reliability
    """The reliability of the damaged structure, with its index βr."""
    index: float | None = shown()
    """The robustness index βu/(βu - βr). None if it has no finite value, and `reason` then says why."""
    index_interval: tuple[float, float] | None = shown()
    """Its bootstrap interval, whose ends may be infinite. None without resamples."""
    resamples_without_index: int
    """How many resamples have no finite index."""
    earthquake_failure: Probability
    """Pe, the fraction of all samples that failed in the earthquake."""
    total_failure: Probability
    """Pe + (1 - Pe)·Pf, with Pf the probability of failure of the damaged structure."""
    total_failure_intact: Probability
    """The same with Pf of the intact structure."""
    warnings: tuple[str, ...]
    """Cautions on the estimate, with those of both reliabilities."""
    reason: str | None
    """Why there is no index. None if there is one."""


def robustness_estimate(
    z_intact: npt.ArrayLike,
    z_damaged: npt.ArrayLike,
    failed_in_earthquake: int = 0,
    *,
    seed: int = 0,
    resamples: int = RESAMPLES,
    confidence: float = 0.95,
) -> RobustnessEstimate:
    """The robustness index and the total probability of failure, with intervals at `confidence`.

    `z_intact` and `z_damaged` are pairs of Z = capacity/demand - 1, one for each sample that survived the
    earthquake. `failed_in_earthquake` counts the others. The bootstrap draws whole pairs, `resamples` times.
    A resample with βr >= βu has an infinite index, so the interval's upper end may be infinite.
    """
    bootstrap = Bootstrap(seed, resamples, confidence)
    zu, zr = checked_samples(z_intact), checked_samples(z_damaged)
    if zu.size != zr.size:
        raise InputError(f"the samples come in pairs, but {zu.size} are intact and {zr.size} damaged")
    earthquake = share(failed_in_earthquake, failed_in_earthquake + zu.size, confidence)
    (intact, bu), (damaged, br) = from_samples(zu, bootstrap, -1.0), from_samples(zr, bootstrap, -1.0)
    index = robustness_index(intact.beta, damaged.beta)
    warnings = [f"Intact: {text}" for text in intact.warnings]
    warnings += [f"Damaged: {text}" for text in damaged.warnings]
    if damaged.beta is None and zr.size:
        warnings.append("With no β, the total probability of failure is the share of samples that failed.")
    with np.errstate(divide="ignore", invalid="ignore"):
        indices = np.where(br >= bu, np.inf, bu / (bu - br)) if bu.size and br.size else np.empty(0)
    interval, without = bootstrap.interval(indices), int(np.sum(~np.isfinite(indices)))
    if index is not None and interval and math.isinf(interval[1]):
        warnings.append(
            f"The interval of the robustness index has no upper end: {without} of {indices.size} resamples "
            "have no finite index."
        )
    return RobustnessEstimate(
        intact=intact,
        damaged=damaged,
        index=index,
        index_interval=interval,
        resamples_without_index=without,
        earthquake_failure=earthquake,
        total_failure=_total(failed_in_earthquake, zr, damaged, br, bootstrap),
        total_failure_intact=_total(failed_in_earthquake, zu, intact, bu, bootstrap),
        warnings=tuple(warnings),
        reason=None if index is not None else _why_no_index(intact, damaged),
    )


def _why_no_index(intact: Reliability, damaged: Reliability) -> str | None:
    if intact.beta is None or damaged.beta is None:
        return damaged.reason or intact.reason
    return (
        f"The robustness index has no finite value: the damaged structure's β ({damaged.beta:.3g}) is not "
        f"below the intact one's ({intact.beta:.3g})."
    )


def _total(failed: int, z: Array, found: Reliability, resampled: Array, bootstrap: Bootstrap) -> Probability:
    """Pe + (1 - Pe)·Pf.

    Resampling a count of zero would call Pe certain. So each end draws Pe from the beta distribution behind
    that end of its exact interval.
    """
    if found.failure_probability is None:
        return share(failed + int(np.sum(z <= 0)), failed + z.size, bootstrap.confidence)
    earthquake = failed / (failed + z.size)
    value = earthquake + (1 - earthquake) * found.failure_probability
    ranks = np.random.default_rng([bootstrap.seed, 1]).permutation(resampled.size).astype(float)
    levels = (ranks + 0.5) / (resampled.size or 1)
    least, most = binomial_bounds(failed, failed + z.size, levels, levels)
    pf = scipy.special.ndtr(-resampled)
    low = bootstrap.interval(least + (1 - least) * np.nan_to_num(pf, nan=0.0))
    high = bootstrap.interval(most + (1 - most) * np.nan_to_num(pf, nan=1.0))
    return Probability(value, (low[0], high[1]) if low and high else None)
