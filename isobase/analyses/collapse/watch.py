"""Holds a frame against its limit states. Every stage uses the same watch."""

from collections.abc import Mapping, Sequence

import numpy as np

from isobase._core.arrays import Array
from isobase.analyses.collapse.limit_states import LIMIT_STATES
from isobase.analyses.collapse.options import PushoverOptions
from isobase.analyses.collapse.outcomes import RunOutcome
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.state import FrameState

Utilisation = Mapping[str, Array]
"""By the name of a limit state, at each of its places."""


def envelope(*readings: Utilisation) -> Utilisation:
    peaks: dict[str, Array] = {}
    for reading in readings:
        for name, values in reading.items():
            peaks[name] = np.maximum(peaks[name], values) if name in peaks else values
    return peaks


class LimitWatch:
    """`lost` are the bearings that will be removed. `states` has the limit states that have any place."""

    def __init__(self, layout: FrameLayout, options: PushoverOptions, lost: Sequence[str] = ()) -> None:
        self.layout, self.options, self.lost = layout, options, lost
        self.every_state = [kind(layout, options, lost) for kind in LIMIT_STATES]
        self.states = {each.name: each for each in self.every_state if each.places}
        self._exempt = {name: np.isin(each.places, each.exempt()) for name, each in self.states.items()}

    def read(self, state: FrameState) -> Utilisation:
        """The exempt places too, since the intact frame starts from the same pushover."""
        return {name: each.utilisation(state) for name, each in self.states.items()}

    def at_places(self, reading: Utilisation, name: str) -> Array:
        """With NaN where a place is exempt."""
        return np.where(self._exempt[name], np.nan, reading[name])

    def worst(self, reading: Utilisation, name: str) -> tuple[float, str] | None:
        """The largest utilisation and its place. Of equal ones the first, whatever the rounding."""
        values = self.at_places(reading, name)
        largest = float(np.fmax.reduce(values))
        if np.isnan(largest):
            return None
        return largest, self.states[name].places[int((values >= largest - 1e-6 * abs(largest)).argmax())]

    def counted(self, reading: Utilisation, *, after_loss: bool = False) -> dict[str, float]:
        """The largest utilisation of each limit state that can end the run."""
        names = [name for name, each in self.states.items() if each.counts(after_loss=after_loss)]
        return {name: worst[0] for name in names if (worst := self.worst(reading, name))}

    def collapse_by(self, reading: Utilisation, name: str) -> RunOutcome:
        """A collapse by one limit state, at its worst place."""
        worst = self.worst(reading, name)
        assert worst is not None
        return RunOutcome("collapsed", self.states[name].wording(worst[1]), name, worst[1])

    def collapse(self, reading: Utilisation, *, after_loss: bool = False) -> RunOutcome | None:
        """By the limit state that is furthest exceeded, if any is."""
        used = self.counted(reading, after_loss=after_loss)
        name = max(used, key=used.__getitem__)
        return self.collapse_by(reading, name) if used[name] >= 1 else None


def share_to_limit(before: Mapping[str, float], now: Mapping[str, float], least: float = 0.0) -> float:
    """How many more steps like the last would reach the nearest limit, or use `least` more of it."""
    return min(max(1 - used, least) / max(used - before[name], 1e-12) for name, used in now.items())
