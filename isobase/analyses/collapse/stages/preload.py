"""A frame under gravity at the peak of its pushover: where every trial starts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from isobase.analyses.collapse.options import PushoverOptions, RemovalOptions
from isobase.analyses.collapse.outcomes import STOOD, RunOutcome
from isobase.analyses.collapse.stages.patterns import mass_shares, stiffness_adjusted_shares
from isobase.analyses.collapse.stages.push import Path, Push, Target
from isobase.analyses.collapse.stages.ramp import ramp_gravity
from isobase.analyses.collapse.watch import LimitWatch, Utilisation
from isobase.engine import Fallback, ops
from isobase.engine.log import current_tally
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import Fidelity
from isobase.models.frame.model import IsolatedFrame
from isobase.models.frame.own_weight import cannot_stand
from isobase.models.frame.structure import FrameStructure


@dataclass(frozen=True)
class Preload:
    """`utilisation` is the peak so far."""

    structure: FrameStructure
    watch: LimitWatch
    ending: RunOutcome
    utilisation: Utilisation
    path: Path | None = None
    shares: tuple[float, ...] = ()
    relieved: tuple[str, ...] = ()  # the lost bearings that the lateral load unloads by over a tenth
    fell_at: float | None = None  # the load factor, if it could not carry its own weight

    def require_standing(self) -> None:
        if self.fell_at is not None:
            raise cannot_stand(
                f"{self.ending.criterion}, with {self.fell_at * 100:.3g} % of the load on",
                at_a_bearing=self.ending.location in self.structure.layout.bearings,
            )


class _Ended(Protocol):
    @property
    def ending(self) -> RunOutcome: ...


End = TypeVar("End", bound=_Ended)


def until_resolved(stage: str, fidelity: Fidelity, run: Callable[[Fidelity], End]) -> End:
    """Run with ever shorter steps until the run is resolved, or there are none left to try."""
    first, *others = fidelity.tries()
    end = run(first)
    for shorter in others:
        if end.ending.outcome != "unresolved" or end.ending.is_final:
            break
        end = run(shorter)
        current_tally().fallbacks.append(
            Fallback(stage, 0.0, "run again with shorter steps", end.ending.outcome != "unresolved")
        )
    return end


def load_frame(
    frame: IsolatedFrame,
    options: PushoverOptions,
    target: Target | None,
    lost: Sequence[str] = (),
    *,
    short_steps: bool = False,
    gravity: float = 1.0,
) -> Preload:
    """Build the frame, put that multiple of `gravity` on, and push it to the target if there is one."""
    fidelity = options._fidelity
    first = fidelity.with_short_steps() if short_steps else fidelity
    loaded = until_resolved(
        "pushover", first, lambda each: _load(frame, options, target, lost, gravity, each)
    )
    loaded.structure.fidelity = fidelity
    return loaded


def first_failure(
    frame: IsolatedFrame, options: PushoverOptions, target: Target, lost: Sequence[str]
) -> RunOutcome | None:
    """On the way to a target that a time history found beyond the frame's lateral capacity.

    That history does not watch bearings or bars, one of which may have failed first.
    """
    if options.criteria == "basic":
        return None
    ending = load_frame(frame, options, target, lost).ending
    return ending if ending.outcome == "failed-in-earthquake" else None


def _load(
    frame: IsolatedFrame,
    options: PushoverOptions,
    target: Target | None,
    lost: Sequence[str],
    gravity: float,
    fidelity: Fidelity,
) -> Preload:
    adjusted = None
    if target is not None and options.pattern == "stiffness-adjusted":
        adjusted = stiffness_adjusted_shares(frame, options, target)
    structure = build_frame(frame, fidelity, lost)
    watch = LimitWatch(structure.layout, options, lost)
    ramp = ramp_gravity(structure, watch, gravity)
    if ramp.ending.outcome == "collapsed":
        ending = ramp.ending.as_("failed-in-earthquake", "under gravity alone")
        return Preload(structure, watch, ending, ramp.utilisation, fell_at=ramp.load_factor)
    if target is None or ramp.ending != STOOD:
        return Preload(structure, watch, ramp.ending, ramp.utilisation)
    shares = tuple(mass_shares(structure) if adjusted is None else adjusted)
    push = Push(structure, watch, shares)
    ending = push.to(target, options.cycles)
    if ending == STOOD and isinstance(options, RemovalOptions) and options.lateral_load == "released":
        ending = push.release()
    ops.loadConst("-time", 0.0)
    at_rest = zip(structure.bearings, push.path.bearing_forces[0, :, 2], strict=True)
    relieved = tuple(
        each.name for each, axial in at_rest if each.name in lost and each.force()[2] > 0.9 * axial
    )
    return Preload(structure, watch, ending, push.utilisation, push.path, shares, relieved)
