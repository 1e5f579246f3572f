"""A robustness study's numbers in words."""

import math

_LEAST_BOUND = 1e-6


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def interval_in_words(interval: tuple[float, float] | None, style: str = ".2f") -> str:
    if interval is None:
        return ""
    low, high = (format(end, style) if math.isfinite(end) else "unbounded" for end in interval)
    return f" (95 % interval {low} to {high})"


def is_beyond_samples(probability: float | None, samples: int) -> bool:
    """Whether fewer than one of the samples would be expected to show it."""
    return probability is not None and probability * samples < 1 - 1e-9


def is_only_bounded(value: float, interval: tuple[float, float] | None) -> bool:
    """Whether the evidence supports no more than an upper bound on this probability."""
    return interval is not None and interval[0] < _LEAST_BOUND and value < interval[1] / 100


def probability_in_words(value: float, interval: tuple[float, float] | None) -> str:
    if interval and is_only_bounded(value, interval):
        return f"below {interval[1]:.2g} (at 95 % confidence)"
    return f"{value:.2g}{interval_in_words(interval, '.2g')}"


def index_in_words(index: float, interval: tuple[float, float] | None) -> str:
    verdict = "below 1, so the verdict is collapse" if index < 1 else "a value below 1 would mean collapse"
    return f"{index:.2f}{interval_in_words(interval)}; {verdict}"
