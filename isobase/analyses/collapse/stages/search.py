"""Finds the load factor at which a damaged frame just collapses."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from isobase._core import Array
from isobase.analyses.collapse.limit_states import LIMIT_STATES
from isobase.analyses.collapse.outcomes import Outcome, RunOutcome
from isobase.analyses.collapse.stages.ramp import MAX_LOAD_FACTOR
from isobase.analyses.collapse.stages.removal import MAX_USEFUL_PEAK
from isobase.analyses.collapse.watch import Utilisation

LOWEST_LOAD_FACTOR = 0.05
_RESOLUTION = 0.01
_FLATTEST, _STEEPEST = 0.175, 4.0  # times a limit state's typical slope; a slope beyond these is noise
_AIM = 0.995  # a little low, as the last trial must survive
_BACK_OFF = 0.93  # from a collapse that does not say how far off it is; further each time
_PLATEAU = 0.3  # of the slope in logarithms; below it, 1 % in a utilisation is over 3 % in the load factor
_MAX_TRIALS, _MAX_UNRESOLVED = 30, 4
_SLOPES = {each.name: each.load_exponent for each in LIMIT_STATES if each.load_exponent}


@dataclass(frozen=True, eq=False)
class Trial:
    """`known_peaks` has the peak utilisation of those limit states whose peak the trial showed."""

    load_factor: float
    status: RunOutcome
    peak_drop: float | None = None
    known_peaks: Mapping[str, float] = field(default_factory=dict)
    utilisation: Utilisation = field(default_factory=dict)
    shape: Array | None = None


@dataclass(frozen=True, order=True)
class Estimate:
    """Where one limit state is reached. `ratio` is that over the load factor of the nearest trial."""

    load_factor: float = math.nan
    ratio: float = math.nan
    limit_state: str = ""


def search(run: Callable[[float], Trial], guess: float) -> tuple[float | None, list[Trial]]:
    """The load factor to 1 %, and every trial.

    It is None if the trials cannot settle it, and zero if the frame collapses however light it is.
    """
    trials: list[Trial] = []
    factor = min(max(guess, LOWEST_LOAD_FACTOR), MAX_LOAD_FACTOR)
    while len(trials) < _MAX_TRIALS:
        trials.append(run(factor))
        if len(_load_factors(trials, "unresolved")) >= _MAX_UNRESOLVED or trials[-1].status.is_final:
            break
        high = min(_load_factors(trials, "collapsed"), default=math.inf)
        low = max((each for each in _load_factors(trials, "stood") if each < high), default=0.0)
        if high <= LOWEST_LOAD_FACTOR:
            return 0.0, trials
        if low >= MAX_LOAD_FACTOR:
            break
        first = first_limit_state(trials)
        estimate = first.load_factor
        if high <= low * (1 + _RESOLUTION):
            return (estimate if low <= estimate <= high else (low + high) / 2), trials
        # A trial must have survived close by: a collapse of another kind may come first.
        is_close = low <= estimate <= min(high, low * (1 + 2 * _RESOLUTION))
        if is_close and abs(math.log(first.ratio)) <= _RESOLUTION:
            return estimate, trials
        if trials[-1].status.outcome == "unresolved":  # a slightly different load usually converges
            factor = factor * 0.97 if factor * 0.97 > low else (factor + min(high, 1.06 * factor)) / 2
        else:
            factor = _next_factor(estimate * _AIM, low, high, trials)
    return None, trials


def _load_factors(trials: Sequence[Trial], outcome: Outcome) -> list[float]:
    return [each.load_factor for each in trials if each.status.outcome == outcome]


def first_limit_state(trials: Sequence[Trial]) -> Estimate:
    """The largest utilisation has a kink where another limit state takes over, so each has its own secant."""
    found = (_secant(trials, name, slope) for name, slope in _SLOPES.items())
    return min(filter(None, found), default=Estimate())


def on_plateau(trials: Sequence[Trial], load_factor: float, name: str) -> Trial | None:
    """The farthest trial that shows the governing utilisation to depend little on the load."""

    def distance(trial: Trial) -> float:
        return abs(math.log(trial.load_factor / load_factor))

    with_peak = (
        each for each in trials if each.known_peaks.get(name, 0) > 0 and distance(each) > 5 * _RESOLUTION
    )
    flat = (each for each in with_peak if abs(math.log(each.known_peaks[name])) < _PLATEAU * distance(each))
    return max(flat, key=distance, default=None)


def _secant(trials: Sequence[Trial], name: str, typical_slope: float) -> Estimate | None:
    """In the logarithms of the utilisation and the load factor."""
    points = [
        (t.load_factor, t.known_peaks[name])
        for t in trials
        if 0 < t.known_peaks.get(name, 0) < MAX_USEFUL_PEAK
    ]
    if not points:
        return None
    (factor, used), *others = sorted(points, key=lambda point: abs(math.log(point[1])))
    slope, flattest = typical_slope, _FLATTEST * typical_slope
    if is_measured := bool(others and others[0][0] != factor):
        slope = math.log(used / others[0][1]) / math.log(factor / others[0][0])
    ratio = used ** (-1 / min(max(slope, flattest), _STEEPEST * typical_slope))
    settles = is_measured or abs(math.log(used)) <= _RESOLUTION * flattest  # an assumed slope cannot
    return Estimate(factor * ratio, ratio if settles else math.inf, name)


def _shows_excess(trial: Trial) -> bool:
    """Whether a collapse says how far above the capacity it was."""
    return 1 <= max(trial.known_peaks.get(name, 0.0) for name in _SLOPES) < MAX_USEFUL_PEAK


def _next_factor(estimate: float, low: float, high: float, trials: Sequence[Trial]) -> float:
    if math.isinf(high):
        return min(max(estimate, low * 1.003) if estimate > low else low * 1.3, low * 1.5, MAX_LOAD_FACTOR)
    if low == 0:
        if trials[-1].status.limit_state in [each.name for each in LIMIT_STATES if not each.load_exponent]:
            return LOWEST_LOAD_FACTOR  # a lighter load is unlikely to help, and one trial shows that
        without_peak = sum(not _shows_excess(each) for each in trials)
        lighter = min(estimate, high * 0.997) if estimate < high else high * _BACK_OFF ** max(without_peak, 1)
        if (misses := len(trials) - without_peak - 2) > 0:  # the estimates converge slowly
            lighter = min(lighter, high * _BACK_OFF ** (2 * misses))
        return max(lighter, high * 0.5, LOWEST_LOAD_FACTOR)
    middle = math.sqrt(low * high)
    if not low < estimate < high or len(trials) % 4 == 0:  # in case the estimates converge slowly
        return middle
    # The estimate says nothing of a collapse that no known peak showed.
    is_shown = all(_shows_excess(each) for each in trials if each.load_factor == high)
    return min(max(estimate, low * 1.003), high * 0.997 if is_shown else middle)
