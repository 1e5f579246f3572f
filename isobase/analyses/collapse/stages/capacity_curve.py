"""A frame's lateral capacity under the mass pattern."""

import math
from dataclasses import dataclass

from isobase.analyses.collapse.options import PushoverOptions
from isobase.analyses.collapse.outcomes import STOOD, RunOutcome
from isobase.analyses.collapse.stages.preload import Preload, load_frame
from isobase.analyses.collapse.stages.push import Path, Target
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.model import IsolatedFrame

FAR = Target("isolator", 3.0)  # a frame that stands this far has no peak worth finding


@dataclass(frozen=True)
class Branch:
    """A capacity curve one way, up to its peak or to a criterion. `ending` is the fate of going further."""

    path: Path
    ending: RunOutcome

    @property
    def reach(self) -> float:
        """The roof displacement up to which the curve vouches for the frame."""
        return math.inf if self.ending == STOOD else float(self.path.roof[-1])


@dataclass(frozen=True)
class CapacityCurve:
    """Along the positive axis, and along the negative one. `shares` of the base shear act on the floors."""

    positive: Branch
    negative: Branch
    shares: tuple[float, ...]

    def passed_at(self, roof_displacement: float) -> RunOutcome | None:
        branch = self.positive if roof_displacement > 0 else self.negative
        return branch.ending if abs(roof_displacement) > branch.reach else None


def capacity_curve(
    frame: IsolatedFrame, options: PushoverOptions, core_strain: float
) -> CapacityCurve | RunOutcome:
    """Only an ending, if the frame could not be pushed at all. A symmetric frame is pushed one way only.

    Bearings and bars do not end the curve: the pushover to the target judges them.
    """
    layout, axis, branches = FrameLayout(frame), options._axis, []
    kept = {name: getattr(options, name) for name in ("drift_limit", "shortcuts")}
    for way in ("",) if layout.is_symmetric(axis) else ("", "-"):
        pushing = PushoverOptions.model_validate(
            {**kept, "criteria": "basic", "direction": way + "xy"[axis], "core_strain_limit": core_strain}
        )
        loaded = load_frame(frame, pushing, FAR)
        if (rising := up_to_peak(loaded)) is None:
            return loaded.ending
        branches.append(Branch(rising, loaded.ending))
    if len(branches) == 1:
        branches.append(Branch(_mirrored(branches[0].path, layout, axis), loaded.ending))
    return CapacityCurve(branches[0], branches[1], loaded.shares)


def up_to_peak(loaded: Preload) -> Path | None:
    if loaded.path is None or loaded.ending == STOOD:
        return loaded.path
    peak = int(loaded.path.base_shear.argmax())
    return loaded.path.until(peak) if peak else None


def _mirrored(path: Path, layout: FrameLayout, axis: int) -> Path:
    names = list(layout.grid.points)
    opposite = [names.index(layout.grid.mirror(point, axis).name) for point in layout.grid.points.values()]
    return Path(
        path.floors,
        path.bearing_displacements[:, opposite],
        path.bearing_forces[:, opposite],
        path.base_shear,
    )
