"""A frame under gravity at the peak of its pushover: where every trial starts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from isobase.analyses._collapse.fall import Fall, follow_fall
from isobase.analyses._collapse.options import Falling, Pushing
from isobase.analyses._collapse.outcomes import STOOD, Ending
from isobase.analyses._collapse.patterns import mass_shares, stiffness_adjusted_shares
from isobase.analyses._collapse.push import Path, Push, Target
from isobase.analyses._collapse.ramp import Ramp, ramp_gravity
from isobase.analyses._collapse.search import Trial
from isobase.engine import ops
from isobase.models._frame import IsolatedFrame
from isobase.models._frame_builder import build_frame
from isobase.models._frame_structure import FrameStructure
from isobase.models._own_weight import cannot_stand


@dataclass(frozen=True)
class Loaded:
    structure: FrameStructure
    ending: Ending
    path: Path | None = None
    shares: tuple[float, ...] = ()
    fell_at: float | None = None  # the load factor, if it could not carry its own weight

    def require_standing(self) -> None:
        if self.fell_at is not None:
            raise cannot_stand(f"at {self.fell_at:.0%} of it, {self.ending.criterion}")

    def relieved(self, lost: Sequence[str]) -> list[str]:
        """Those of the bearings that the pushover has unloaded by over a tenth."""
        if self.path is None:
            return []
        before, after = -self.path.bearing_forces[[0, -1], :, 2]
        names = (each.name for each in self.structure.bearings)
        return [
            name
            for name, lighter in zip(names, after < 0.9 * before, strict=True)
            if lighter and name in lost
        ]


def load_frame(
    frame: IsolatedFrame, options: Pushing, target: Target | None, lost: Sequence[str] = ()
) -> Loaded:
    """Build the frame, put gravity on, and push it to the target if there is one."""
    adjusted = None
    if target is not None and options.pattern == "stiffness-adjusted":
        adjusted = stiffness_adjusted_shares(frame, options, target)
    structure = build_frame(frame, options._fidelity, lost)
    ramp = ramp_gravity(structure, options, 1.0)
    if ramp.ending.outcome == "collapsed":
        return Loaded(
            structure, Ending("failed-in-earthquake", ramp.ending.criterion), fell_at=ramp.load_factor
        )
    if target is None or ramp.ending != STOOD:
        return Loaded(structure, ramp.ending)
    shares = tuple(mass_shares(structure) if adjusted is None else adjusted)
    push = Push(structure, options, shares)
    ending = push.to(target, options.cycles)
    if ending == STOOD and isinstance(options, Falling) and options.lateral_load == "released":
        ending = push.release()
    ops.loadConst("-time", 0.0)
    return Loaded(structure, ending, push.path, shares)


def lose_bearings(
    structure: FrameStructure, options: Falling, lost: Sequence[str], load_factor: float
) -> Fall | Ramp:
    """The fall at this load factor, or the ramp if the frame never got there."""
    ramp = ramp_gravity(structure, options, load_factor)
    return follow_fall(structure, options, lost) if ramp.ending == STOOD else ramp


def trial(structure: FrameStructure, options: Falling, lost: Sequence[str], load_factor: float) -> Trial:
    end = lose_bearings(structure, options, lost, load_factor)
    if isinstance(end, Fall) and end.ending.outcome != "unresolved":
        return Trial(load_factor, end.ending, float(end.peaks.max()), end.used, end.shape)
    # Raising gravity to anything beyond where the ramp ended would have ended there too.
    if isinstance(end, Ramp) and end.ending.outcome == "collapsed":
        load_factor = min(load_factor, end.load_factor)
    return Trial(load_factor, end.ending, None, math.inf)
