"""The one recording loop: it takes steps, has recorders read the domain after each, and stops by a rule."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.models import PlacedBearing

_BUFFERED_STEPS = 200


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


class BufferedRecorder(Recorder):
    """`read` gives a flat list, and `reduce(first step, [step, value])` the parts of many steps at once."""

    def __init__(
        self, read: Callable[[], list[float]], reduce: Callable[[int, Array], Sequence[Array]], steps: int
    ) -> None:
        super().__init__(lambda _: [], steps)
        self._read_row, self._reduce, self._rows = read, reduce, list[list[float]]()

    def take(self) -> None:
        self._rows.append(self._read_row())
        self.last_step += 1
        if len(self._rows) == _BUFFERED_STEPS:
            self._flush()

    def history(self, part: int = 0) -> Array:
        self._flush()
        return super().history(part)

    def _flush(self) -> None:
        if not self._rows:
            return
        end = self.last_step + 1
        start = end - len(self._rows)
        parts, self._rows = self._reduce(start, np.array(self._rows)), []
        if not start:
            self._kept = [np.zeros((self._expected + 1, *part.shape[1:])) for part in parts]
        if end > len(self._kept[0]):
            self._kept = [np.concatenate([each, np.zeros((end, *each.shape[1:]))]) for each in self._kept]
        for kept, part in zip(self._kept, parts, strict=True):
            kept[start:end] = part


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

    def read() -> list[float]:
        row: list[float] = []
        for each in bearings:
            row += each.displacement() + each.force()
        return row

    return BufferedRecorder(read, lambda _, rows: [rows.reshape(len(rows), len(bearings), 6)], steps)
