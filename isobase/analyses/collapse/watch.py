"""Checks a frame against its limit states. Every stage checks the same list."""

from collections.abc import Mapping, Sequence

import numpy as np

from isobase._core import Array
from isobase.analyses.collapse.limit_states import LIMIT_STATES, Drop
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
        self.drop = Drop(layout, options, lost)
        self._is_lost = np.isin(list(layout.bearings), lost)

    def read(self, state: FrameState) -> Utilisation:
        """The exempt places too, since the intact frame starts from the same pushover."""
        return {name: each.utilisation(state) for name, each in self.states.items()}

    def at_places(self, reading: Utilisation, name: str) -> Array:
        """With NaN for a bearing that is to be lost, which is exempt."""
        values = reading[name]
        return np.where(self._is_lost, np.nan, values) if self.states[name].of_bearings else values

    def worst(self, reading: Utilisation, name: str) -> tuple[float, str] | None:
        """The largest utilisation and its place. Of equal ones the first, whatever the rounding."""
        values = self.at_places(reading, name) if name in reading else np.array([np.nan])
        if np.isnan(largest := float(np.fmax.reduce(values))):
            return None
        return largest, self.states[name].places[int((values >= largest - 1e-6 * abs(largest)).argmax())]

    def counted(self, reading: Utilisation, *, after_loss: bool = False) -> dict[str, float]:
        """The largest utilisation of each limit state that can end the run."""
        names = [name for name, each in self.states.items() if each.counts(after_loss=after_loss)]
        return {name: worst[0] for name in names if (worst := self.worst(reading, name))}

    def collapse_by(self, reading: Utilisation, name: str, utilisation: float = 1.0) -> RunOutcome:
        """A collapse by one limit state, at its worst place."""
        worst = self.worst(reading, name)
        assert worst is not None
        return self.states[name].collapse_at(worst[1], utilisation)

    def collapse(self, reading: Utilisation, *, after_loss: bool = False) -> RunOutcome | None:
        """By the limit state that is furthest exceeded, if any is."""
        used = self.counted(reading, after_loss=after_loss)
        name = max(used, key=used.__getitem__)
        return self.collapse_by(reading, name, used[name]) if used[name] >= 1 else None


def share_to_limit(before: Mapping[str, float], now: Mapping[str, float], least: float = 0.0) -> float:
    """How many more steps like the last would reach the nearest limit, or use `least` more of it."""
    return min(max(1 - used, least) / max(used - before[name], 1e-12) for name, used in now.items())
