"""The vertical capacities of one frame after one pushover, intact and damaged."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from isobase._arrays import Array
from isobase.analyses._collapse.fall import Fall, follow_fall
from isobase.analyses._collapse.loaded import End, Loaded, load_frame, until_resolved
from isobase.analyses._collapse.options import Falling
from isobase.analyses._collapse.outcomes import STOOD, Ending
from isobase.analyses._collapse.push import Target
from isobase.analyses._collapse.ramp import MAX_LOAD_FACTOR, Ramp, ramp_gravity
from isobase.analyses._collapse.search import LOWEST_LOAD_FACTOR, Trial, mechanism_load_factor, search
from isobase.engine._checkpoint import Checkpoint
from isobase.models._fidelity import Fidelity
from isobase.models._frame import IsolatedFrame
from isobase.models._frame_structure import FrameStructure


@dataclass(frozen=True)
class Capacity:
    """`load_factor` is on the gravity load, and None unless it was found. From 1 up, the frame stood."""

    load_factor: float | None
    ending: Ending
    trials: tuple[Trial, ...] = ()

    def curve(self) -> list[dict[str, Any]]:
        """The trials as rows, by rising load. One that collapsed was followed only to its criterion."""
        return [
            {"load_factor": each.load_factor, "peak_drop": each.peak_drop, "outcome": each.ending.outcome}
            for each in sorted(self.trials, key=lambda each: each.load_factor)
        ]

    @property
    def core_strain(self) -> float:
        """The greatest in a column, in any fall that the frame stood."""
        return max((each.core_strain for each in self.trials if each.ending == STOOD), default=0.0)

    def shape(self) -> Array | None:
        """The joints' displacements in the fall nearest the capacity."""
        falls = [each for each in self.trials if each.shape is not None]
        if self.load_factor is None or not falls:
            return None
        return min(falls, key=lambda each: abs(each.load_factor - (self.load_factor or 0))).shape


def _found(load_factor: float, criterion: str | None, trials: Sequence[Trial]) -> Capacity:
    return Capacity(
        load_factor, Ending("stood" if load_factor >= 1 else "collapsed", criterion), tuple(trials)
    )


_NEVER_COLLAPSED = Ending("unresolved", f"no criterion was met up to a load factor of {MAX_LOAD_FACTOR:g}")


class Capacities:
    """Pushes the frame over once. `loaded` tells how that ended; each capacity starts from there."""

    def __init__(
        self, frame: IsolatedFrame, options: Falling, target: Target | None, lost: Sequence[str]
    ) -> None:
        self._options, self._lost = options, lost
        prepare = functools.partial(load_frame, frame, options, target, lost)
        self._checkpoint = Checkpoint(prepare)
        self.loaded: Loaded = self._checkpoint.state

    def intact(self) -> Capacity:
        if self.loaded.ending != STOOD:
            return Capacity(None, self.loaded.ending)
        ramp = self._branch(
            "gravity ramp", lambda structure: ramp_gravity(structure, self._options, MAX_LOAD_FACTOR)
        )
        points = [Trial(factor, STOOD, drop, 0.0) for factor, drop in ramp.points]
        if ramp.ending.outcome != "collapsed":
            return Capacity(None, _NEVER_COLLAPSED if ramp.ending == STOOD else ramp.ending, tuple(points))
        points[-1] = Trial(ramp.load_factor, ramp.ending, points[-1].peak_drop, 1.0)
        return _found(ramp.load_factor, ramp.ending.criterion, points)

    def lose_bearings(self, load_factor: float) -> Fall | Ramp:
        """The fall at this load factor, or the ramp if the frame never got there."""

        def run(structure: FrameStructure) -> Fall | Ramp:
            ramp = ramp_gravity(structure, self._options, load_factor)
            return follow_fall(structure, self._options, self._lost) if ramp.ending == STOOD else ramp

        return self._branch("fall", run)

    def trial(self, load_factor: float) -> Trial:
        end = self.lose_bearings(load_factor)
        if isinstance(end, Fall) and end.ending.outcome != "unresolved":
            return Trial(
                load_factor, end.ending, float(end.peaks.max()), end.used, end.shape, end.core_strain
            )
        if isinstance(end, Ramp) and end.ending.outcome == "collapsed":
            load_factor = min(load_factor, end.load_factor)  # any load beyond would have ended there too
        return Trial(load_factor, end.ending, None, math.inf)

    def _branch(self, stage: str, work: Callable[[FrameStructure], End]) -> End:
        def run(fidelity: Fidelity, loaded: Loaded) -> End:
            loaded.structure.fidelity = fidelity
            return work(loaded.structure)

        return until_resolved(
            stage, self._options._fidelity, lambda each: self._checkpoint.branch(functools.partial(run, each))
        )

    def damaged(self, ceiling: float | None = None, more_points: int = 0) -> Capacity:
        """`ceiling` is the intact capacity, if known. `more_points` fill in the curve below the answer."""
        if self.loaded.ending != STOOD:
            return Capacity(None, self.loaded.ending)
        guess = mechanism_load_factor(self.loaded.structure.layout, self._lost)
        load_factor, trials = search(self.trial, min(guess, 0.9 * ceiling) if ceiling else guess)
        if load_factor is None:
            failures = [each.ending for each in trials if each.ending.outcome == "unresolved"]
            return Capacity(None, failures[-1] if failures else _NEVER_COLLAPSED, tuple(trials))
        collapses = [each for each in trials if each.ending.outcome == "collapsed"]
        lowest = min(collapses, key=lambda each: each.load_factor, default=None)
        criterion = "the drop reached its limit"
        if load_factor == 0 and lowest:
            criterion = f"even at a load factor of {LOWEST_LOAD_FACTOR:g}, {lowest.ending.criterion}"
        elif lowest and lowest.load_factor <= 1.01 * load_factor:
            criterion = lowest.ending.criterion or criterion
        if load_factor:
            trials += [
                self.trial(load_factor * (n / (more_points + 1)) ** 0.5) for n in range(1, more_points + 1)
            ]
        return _found(load_factor, criterion, trials)
