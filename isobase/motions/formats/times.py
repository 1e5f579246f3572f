"""A column of times: its step, or the history resampled where it has none."""

import math

import numpy as np

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.record_limits import MAX_SAMPLES, check_limit

_RESAMPLING_STEPS = (0.02, 0.01, 0.005, 0.002, 0.001)
_JITTER = 0.02
_PEAK_KEPT = 0.99


def mostly_rises(values: Array) -> bool:
    """Loose enough that times with a misprint are still times, and are then refused as such."""
    steps = np.diff(values)
    return bool(len(steps) and np.mean(steps < 0) < 0.15 and np.mean(steps > 0) > 0.4)


def even_step(times: Array) -> float | None:
    """The step, if the times are even but for the rounding of their digits."""
    if len(times) < 2 or not 0 < (step := float(times[-1] - times[0]) / (len(times) - 1)) < math.inf:
        return None
    stray = float(np.abs(times - times[0] - step * np.arange(len(times))).max())
    odd = np.abs(np.diff(times) - np.median(np.diff(times))) > _JITTER * step
    # Rounding upsets many steps by a little. A missing row upsets one, by a whole step.
    is_rounded = stray <= 1.01 * _last_digit(times) <= 2.1 * step and odd.sum() >= max(5, len(times) / 50)
    if odd.any() and not (is_rounded or stray < 0.1 * step):
        return None
    doubt = 2 * stray / (len(times) - 1) + 1e-12 * step
    roundings = (float(f"{step:.{digits}g}") for digits in range(1, 14))
    return next((rounded for rounded in roundings if abs(rounded - step) <= doubt), step)


def _last_digit(times: Array) -> float:
    late = times[-50:]
    return next(
        (0.1**places for places in range(9) if np.all(np.abs(late.round(places) - late) < 1e-11)), 0.0
    )


def evenly_sampled(times: Array, values: Array) -> tuple[Array, float | None, list[str]]:
    """The values at an even step, that step, and a note if they had to be resampled."""
    if len(times) < 2:
        return values, None, []
    if step := even_step(times):
        return values, step, []
    steps = np.diff(times)
    if steps.min() < 0 or not (usual := float(np.median(steps))) > 0:
        at = int(steps.argmin())
        raise InputError(f"time does not advance from {times[at]:g} to {times[at + 1]:g} s; fix those rows")
    if np.mean(np.abs(steps - usual) < _JITTER * usual) > 0.9:  # even, with gaps or repeats
        candidates = [float(f"{usual:.4g}")]
    else:
        candidates = [step for step in _RESAMPLING_STEPS if step <= usual] or [float(f"{usual:.1g}")]
    for step in candidates:
        count = (times[-1] - times[0]) / step + 1
        check_limit(count, MAX_SAMPLES, "samples", "check the times")
        even = np.interp(times[0] + step * np.arange(int(count + 1e-6)), times, values)
        if np.abs(even).max() >= _PEAK_KEPT * np.abs(values).max():
            break
    note = (
        f"its times are uneven (steps of {steps.min():.3g} to {steps.max():.3g} s, the longest after "
        f"{times[steps.argmax()]:g} s), so it was interpolated at {step:g} s"
    )
    return even, step, [note]
