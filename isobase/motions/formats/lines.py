"""The lines of an agency's text file: where its parts begin, and the numbers in them."""

import contextlib
import re
from collections.abc import Iterator, Sequence

import numpy as np

from isobase._core import Array
from isobase._io.cells import without_empty_end
from isobase.errors import InputError
from isobase.motions.formats.numbers import LONGEST_HEADER_LINE, finite, split_touching, wrong_width


class Lines(list[str]):
    """A pattern matches the start of a line, in any case and after any blanks."""

    def first(self, pattern: str, start: int = 0, stop: int | None = None) -> int | None:
        """The index of the first line that matches."""
        begins = re.compile(rf"\s*(?:{pattern})", re.IGNORECASE).match
        stop = len(self) if stop is None else min(stop, len(self))
        return next((index for index in range(start, stop) if begins(self[index])), None)

    def has(self, pattern: str, within: int) -> bool:
        return self.first(pattern, 0, within) is not None

    def sections(self, pattern: str) -> Iterator[tuple[int, int]]:
        """The start and stop of each run of lines that opens with the pattern."""
        start = self.first(pattern)
        while start is not None:
            stop = self.first(pattern, start + 1)
            yield start, stop or len(self)
            start = stop

    def header_and_start(self) -> tuple[str, int]:
        """The text above the first line of numbers, and that line's index."""
        start = self.first(r"[-+]?\.?\d[-+.\deE\s]*$")
        start = len(self) if start is None else start
        return "\n".join(line[:LONGEST_HEADER_LINE].strip() for line in self[:start]), start

    def free_values(self, start: int, stop: int | None = None) -> Array:
        """Every number on these lines, row by row."""
        block = self[start:stop]
        if (values := _all_finite(" ".join(block).split())) is not None:
            return values
        return _converted([split_touching(line.replace(",", " ")) for line in block], start)

    def fixed_values(self, start: int, stop: int | None, width: int) -> Array:
        """Every number on these lines, in fields of `width` characters that may touch anywhere."""
        block = [line.rstrip() for line in self[start:stop]]
        if not any(len(line) % width for line in block):  # else spaced anew by an editor, or another width
            fields = [line[at : at + width] for line in block for at in range(0, len(line), width)]
            with contextlib.suppress(InputError):
                return _converted([fields], start)
        return self.free_values(start, stop)

    def columns(self, start: int, count: int) -> list[Array]:
        """`count` columns, from `start` to the end. A last row that is cut short is not read."""
        rows = [split_touching(line) for line in self[start:]]
        while rows and len(rows[-1]) < count:
            rows.pop()
        for index, row in enumerate(rows, start):
            if row and len(row) != count:
                raise wrong_width(index + 1, len(row), count)
        return list(_converted(rows, start).reshape(-1, count).T)

    def fixed_columns(self, start: int, count: int, width: int) -> list[Array]:
        """As `columns`, but numbers that fill their fields may touch, and a column may end early."""
        block = [text for line in self[start:] if (text := line.rstrip())]
        if any(len(line) % width or len(line) > count * width for line in block):
            return self.columns(start, count)
        fields = ([line[at * width : (at + 1) * width].strip() for line in block] for at in range(count))
        found = [values for cells in fields if (values := _all_finite(without_empty_end(cells))) is not None]
        return found if len(found) == count else self.columns(start, count)


def _all_finite(fields: Sequence[str]) -> Array | None:
    """The quick way, for fields that are all ordinary numbers."""
    try:
        values = np.array(fields, dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _converted(rows: Sequence[Sequence[str]], start: int) -> Array:
    return np.array([finite(field, index) for index, row in enumerate(rows, start) for field in row])
