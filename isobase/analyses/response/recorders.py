"""The one recording loop: it takes steps, has recorders read the domain after each, and stops by a rule."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.models import PlacedBearing


class Recorder:
    """Keeps what `read(step)` gives, as a history for each of its parts. About `steps` are expected."""

    def __init__(self, read: Callable[[int], Sequence[npt.ArrayLike]], steps: int) -> None:
        self._read, self._expected, self._kept = read, steps, list[Array]()
        self.last_step = -1

    def take(self) -> None:
        parts = self._read(step := self.last_step + 1)
        if not step:
            self._kept = [np.zeros((self._expected + 1, *np.shape(part))) for part in parts]
        elif step == len(self._kept[0]):
            self._kept = [np.concatenate([each, np.zeros_like(each[: step // 2 + 1])]) for each in self._kept]
        for kept, part in zip(self._kept, parts, strict=True):
            kept[step] = part
        self.last_step = step

    def history(self, part: int = 0) -> Array:
        """[step, ...], from the start to the last step."""
        return self._kept[part][: self.last_step + 1]


def record(
    steps: Iterator[object], recorders: Sequence[Recorder], until: Callable[[int], bool] = lambda step: False
) -> bool:
    """Whether `until(step)` ended the run before the steps did. A second call goes on from there.

    `steps` yields at the start and after each step, as `shake` does.
    """
    for _ in steps:
        for each in recorders:
            each.take()
        if until(recorders[0].last_step):
            return True
    return False


def bearing_recorder(bearings: Sequence[PlacedBearing], steps: int) -> Recorder:
    """Its history is [step, bearing, displacement along x, y and z and then force]."""
    none = np.zeros((0, 6))
    return Recorder(lambda _: [[each.displacement() + each.force() for each in bearings] or none], steps)
