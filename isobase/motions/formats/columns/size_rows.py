"""Headers that look like data: a count, often with the step, as in "2688 0.02"."""

from dataclasses import dataclass, replace

import numpy as np

from isobase._core import Array
from isobase._io.cells import Row
from isobase.errors import InputError
from isobase.motions.formats.columns.grid import Grid
from isobase.motions.formats.numbers import wrong_width
from isobase.motions.formats.times import even_step

_LONGEST_STEP = 0.1
_SHORT_STEP = 0.01
_SMALLEST_COUNT = 4


@dataclass(frozen=True)
class SizeRows:
    """`rows` is how many of the grid's first rows are header."""

    rows: int = 0
    count: float | None = None
    dt: float | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, grid: Grid) -> "SizeRows":
        bare: list[Row] = []
        for row in reversed(grid.above):
            if any(isinstance(cell, str) and cell for cell in row.cells):
                break
            bare.insert(0, row)
        numbers = [cell for row in bare for cell in row.cells if isinstance(cell, float)]
        if not numbers:
            return cls._within(grid.values)
        sizes, step = cls._from(numbers, 0), even_step(grid.values[:, 0])
        is_first_time = step is not None and abs(numbers[0] + step - grid.values[0, 0]) < step / 100
        if not is_first_time and (sizes.dt or (sizes.count and len(numbers) == 1)):
            return sizes
        if is_first_time or not (step or any(_is_count_of(grid.values, each) for each in numbers)):
            raise wrong_width(bare[-1].line, len(bare[-1].cells), len(grid.columns))
        return cls(notes=(f"the numbers above line {grid.first_line} were taken for a header",))

    @classmethod
    def _within(cls, values: Array) -> "SizeRows":
        one_row = cls._from(values[0].tolist(), 1)
        rest = values[1:]
        if len(rest) < _SMALLEST_COUNT:
            return cls()
        if values.shape[1] > 1:
            if not one_row.dt or even_step(values[:, 0]):  # a row that fits the times is a sample
                return cls()
            return one_row if even_step(rest[:, 0]) or _is_count(one_row.count, rest) else cls()
        two_rows = cls._from(values[:2, 0].tolist(), 2)
        # After a count, a small number is the step only if the count then comes out right.
        is_step = two_rows.dt == values[0, 0] or (two_rows.dt and two_rows.count == len(values) - 2)
        if is_step and _is_count(two_rows.count, values[2:]):
            return two_rows
        if one_row.count and _is_count(one_row.count, rest):
            note = f"its first number, {one_row.count:g}, was taken for the count and not for a sample"
            return one_row if _stands_out(one_row.count, rest, 3) else replace(one_row, notes=(note,))
        if one_row.count and _stands_out(one_row.count, rest, 1):
            raise InputError(
                f"its first number, {one_row.count:g}, may be a sample or a count; "
                "delete it if it is a count, or else put a zero before it"
            )
        return cls()

    @classmethod
    def _from(cls, numbers: list[float], rows: int) -> "SizeRows":
        if len(numbers) == 3 and numbers[2] % 1 == 0 and 0 <= numbers[2] < numbers[0] and numbers[1] < 1:
            numbers = numbers[:2]  # RspMatch adds how many of the samples are zeros that it put in front
        counts = [each for each in numbers if each >= _SMALLEST_COUNT and each % 1 == 0]
        steps = [each for each in numbers if 0 < each <= _LONGEST_STEP]
        is_pair = len(counts) == len(steps) == 1 and len(numbers) <= 3
        dt = steps[0] if is_pair else None
        return cls(rows, counts[0] if len(counts) == 1 else None, dt, _rounding_doubts(dt))


def _rounding_doubts(dt: float | None) -> tuple[str, ...]:
    """Four decimals turn a step of 0.00125 s into 0.0012 s."""
    if dt and dt < _SHORT_STEP and round(dt, 3) != round(dt, 4) == dt and round(1 / dt, 6) % 1:
        return (f"its step of {dt:g} s may have been rounded; if so, write it in the file with more digits",)
    return ()


def _is_count_of(values: Array, count: float) -> bool:
    return count in (len(values), np.count_nonzero(~np.isnan(values)))


def _is_count(count: float | None, values: Array) -> bool:
    """A wrong count gives itself away by its size."""
    return count is not None and (_is_count_of(values, count) or _stands_out(count, values, 3))


def _stands_out(count: float, values: Array, times: float) -> bool:
    return count >= 100 and count > times * np.nanmax(np.abs(values))
