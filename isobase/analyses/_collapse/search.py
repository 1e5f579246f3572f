"""Finds the load factor at which a damaged frame just collapses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from isobase._arrays import Array
from isobase.analyses._collapse.outcomes import Ending
from isobase.analyses._collapse.ramp import MAX_LOAD_FACTOR
from isobase.models._frame_layout import FrameLayout
from isobase.models._section import plastic_moment

LOWEST_LOAD_FACTOR = 0.05
_RESOLUTION = 0.01
_USUAL_SLOPE = 5.7  # of log(drop) against log(load factor), near the limit
_AIM = 0.995  # a little low, as the last trial must stand
_GUIDES_UP_TO = 2.0  # times the limit; an extrapolated peak beyond it says only "collapsed"
_BACK_OFF = 0.93  # from a collapse that does not say how far off it is; further each time
_MAX_TRIALS, _MAX_UNRESOLVED = 30, 4


@dataclass(frozen=True, eq=False)
class Trial:
    """`used` is the peak drop over its limit, or infinite for a collapse of another kind."""

    load_factor: float
    ending: Ending
    peak_drop: float | None
    used: float
    shape: Array | None = None
    core_strain: float = 0.0


def mechanism_load_factor(layout: FrameLayout, lost: Sequence[str]) -> float:
    """Hinges at both ends of every beam around the lost bearings, against the weight on those."""
    concrete, steel = layout.frame.concrete, layout.frame.steel
    beams = layout.beams_around(lost)
    moments = {
        section: sum(plastic_moment(section, concrete, steel, sagging=way) for way in (True, False))
        for section in {beam.section for beam in beams}
    }
    return sum(moments[beam.section] / beam.length for beam in beams) / layout.weight_on(lost)


def search(run: Callable[[float], Trial], guess: float) -> tuple[float | None, list[Trial]]:
    """The load factor to 1 %, and every trial.

    It is None if the trials cannot settle it, and zero if the frame collapses however light it is.
    """
    trials: list[Trial] = []
    factor = min(max(guess, LOWEST_LOAD_FACTOR), MAX_LOAD_FACTOR)
    while len(trials) < _MAX_TRIALS:
        trials.append(run(factor))
        unresolved = [each for each in trials if each.ending.outcome == "unresolved"]
        if len(unresolved) >= _MAX_UNRESOLVED:
            break
        high = min((t.load_factor for t in trials if t.ending.outcome == "collapsed"), default=math.inf)
        low = max(
            (t.load_factor for t in trials if t.ending.outcome == "stood" and t.load_factor < high),
            default=0.0,
        )
        if high <= LOWEST_LOAD_FACTOR:
            return 0.0, trials
        if low >= MAX_LOAD_FACTOR:
            break
        guides = [t for t in trials if t not in unresolved and 0 < t.used < _GUIDES_UP_TO]
        estimate, nearest = _secant(guides)
        if high <= low * (1 + _RESOLUTION):
            return (estimate if low <= estimate <= high else (low + high) / 2), trials
        # A trial must have stood close by: a collapse of another kind may come first.
        if (
            low <= estimate <= min(high, low * (1 + 2 * _RESOLUTION))
            and abs(math.log(nearest)) <= _RESOLUTION
        ):
            return estimate, trials
        if trials[-1] in unresolved:  # try beside it: a fall that is not quite the same usually converges
            factor = factor * 0.97 if factor * 0.97 > low else (factor + min(high, 1.06 * factor)) / 2
        else:
            factor = _next_factor(estimate * _AIM, low, high, trials)
    return None, trials


def _secant(guides: Sequence[Trial]) -> tuple[float, float]:
    """Where log(drop) reaches its limit, and that over the load factor of the nearest trial."""
    if not guides:
        return math.nan, math.nan
    best, *others = sorted(guides, key=lambda each: abs(math.log(each.used)))
    slope = _USUAL_SLOPE
    if others and others[0].load_factor != best.load_factor:
        slope = math.log(best.used / others[0].used) / math.log(best.load_factor / others[0].load_factor)
    # The drop grows at least in proportion to the load, so a flatter slope is noise.
    estimate = best.load_factor * best.used ** (-1 / max(slope, 1.0))
    if not others and abs(math.log(best.used)) > _RESOLUTION:
        return estimate, math.inf  # an assumed slope cannot settle it
    return estimate, estimate / best.load_factor


def _next_factor(estimate: float, low: float, high: float, trials: Sequence[Trial]) -> float:
    if math.isinf(high):
        return min(max(estimate, low * 1.003) if estimate > low else low * 1.3, low * 1.5, MAX_LOAD_FACTOR)
    if low == 0:
        blind = sum(each.used >= _GUIDES_UP_TO for each in trials)
        lighter = min(estimate, high * 0.997) if estimate < high else high * _BACK_OFF ** max(blind, 1)
        return max(lighter, high * 0.5, LOWEST_LOAD_FACTOR)
    middle = math.sqrt(low * high)
    if not low < estimate < high or len(trials) % 4 == 0:  # in case the estimates only creep
        return middle
    # The drop does not foretell a collapse of another kind.
    foretold = all(math.isfinite(each.used) for each in trials if each.load_factor == high)
    return min(max(estimate, low * 1.003), high * 0.997 if foretold else middle)
