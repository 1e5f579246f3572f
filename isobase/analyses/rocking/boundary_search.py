"""The least amplitude that reaches each of several states, when a larger one need not reach it too."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array

# Takes (search, amplitude) pairs, and says for each pair whether it reaches each state.
Trials = Callable[[Sequence[tuple[int, float]]], npt.NDArray[np.bool_]]
_CUTS_AT_ONCE = 12


@dataclass(frozen=True, kw_only=True)
class BoundarySearch:
    """Climbs by the share `step` up to `ceiling`, then narrows the first bracket to the share `tolerance`.

    With `together`, a round tries the whole climb or many cuts of a bracket, for a solver to which many cases
    cost little more than one. Otherwise it takes one step, or bisects.
    """

    step: float
    ceiling: float
    tolerance: float
    together: bool

    def least(self, trials: Trials, starts: Sequence[float], states: int) -> Array:
        """A row for each start and a column for each state; NaN where the ceiling does not reach it."""
        tried: list[dict[float, npt.NDArray[np.bool_]]] = [{} for _ in starts]
        wanted = [(search, each) for search, start in enumerate(starts) for each in self._climb(start)]
        while wanted:
            for (search, amplitude), reached in zip(wanted, trials(wanted), strict=True):
                tried[search][amplitude] = reached
            brackets = [[_bracket(known, state) for state in range(states)] for known in tried]
            wanted = [
                (search, amplitude)
                for search, each in enumerate(brackets)
                for amplitude in self._next(each)
                if amplitude not in tried[search]
            ]
        middles = np.sqrt(np.prod(brackets, axis=2))
        return np.where(np.isfinite(middles), middles, np.nan)

    def _climb(self, start: float) -> list[float]:
        amplitudes = [min(start, self.ceiling)]
        while self.together and amplitudes[-1] < self.ceiling:
            amplitudes.append(min(amplitudes[-1] * (1 + self.step), self.ceiling))
        return amplitudes

    def _next(self, brackets: Sequence[tuple[float, float]]) -> list[float]:
        return sorted({amplitude for low, high in brackets for amplitude in self._within(low, high)})

    def _within(self, low: float, high: float) -> list[float]:
        if high == math.inf:
            return self._climb(low * (1 + self.step))
        if low == 0:
            count = _CUTS_AT_ONCE if self.together else 1
            return [high / (1 + self.step) ** n for n in range(1, count + 1)]
        parts = math.ceil(math.log(high / low) / math.log1p(self.tolerance) - 1e-9)
        parts = min(parts, _CUTS_AT_ONCE if self.together else 2)
        return [low * (high / low) ** (part / parts) for part in range(1, parts)]


def _bracket(tried: dict[float, npt.NDArray[np.bool_]], state: int) -> tuple[float, float]:
    """The least amplitude known to reach the state, after the greatest below it."""
    high = min((amplitude for amplitude, reached in tried.items() if reached[state]), default=math.inf)
    return max((amplitude for amplitude in tried if amplitude < high), default=0.0), high
