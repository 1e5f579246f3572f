"""A frame's lateral capacity under the mass pattern."""

import math
from functools import cached_property

from isobase.analyses._collapse.loaded import load_frame
from isobase.analyses._collapse.options import Pushing
from isobase.analyses._collapse.outcomes import STOOD
from isobase.analyses._collapse.push import Path, Target
from isobase.errors import AnalysisError
from isobase.models._frame import IsolatedFrame

FAR = Target("isolator", 3.0)  # a frame that stands this far has no peak worth finding


class CapacityCurve:
    """`forward` runs to the peak, or to a core strain if that comes first. `ending` is the fate of going
    further.
    """

    def __init__(self, frame: IsolatedFrame, options: Pushing, core_strain: float) -> None:
        kept = {name: getattr(options, name) for name in ("direction", "drift_limit", "shortcuts")}
        self._frame, self._options = frame, Pushing(**kept, core_strain_limit=core_strain)
        self.loaded = load_frame(frame, self._options, FAR)
        self.ending, self.forward = self.loaded.ending, _rising(self.loaded.path)

    @property
    def reach(self) -> float:
        """The roof displacement up to which the curve vouches for the frame."""
        return math.inf if self.ending == STOOD else float(self.forward.roof[-1]) if self.forward else 0.0

    @cached_property
    def both_ways(self) -> tuple[Path, Path]:
        """Along the positive axis, and along the negative one: a mirror image where the frame is one."""
        forward, layout, axis = self.forward, self.loaded.structure.layout, self._options._axis
        assert forward is not None
        if layout.is_symmetric(axis):
            names = list(layout.grid.points)
            opposite = [
                names.index(layout.grid.mirror(point, axis).name) for point in layout.grid.points.values()
            ]
            moved, forces = forward.bearing_displacements[:, opposite], forward.bearing_forces[:, opposite]
            backward: Path | None = Path(forward.floors, moved, forces, forward.base_shear)
        else:
            way = ("" if self._options._sign < 0 else "-") + "xy"[axis]
            backward = _rising(load_frame(self._frame, self._options.replace(direction=way), FAR).path)
        if backward is None:
            raise AnalysisError("the frame has no capacity curve in the opposite direction")
        return (forward, backward) if self._options._sign > 0 else (backward, forward)


def _rising(path: Path | None) -> Path | None:
    peak = 0 if path is None else int(path.base_shear.argmax())
    return path.until(peak) if path and peak else None
