"""A table of text, ready for a page."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

LONGEST_TABLE = 60
# In characters: a cell that wraps, and what fits across A4 in the usual type and in small type.
LONGEST_CELL, _USUAL_WIDTH, _SMALL_TYPE_WIDTH = 28, 95, 115


@dataclass(frozen=True)
class Column:
    heading: str
    unit: str = ""
    is_numeric: bool = True


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: Sequence[Column] = ()
    rows: Sequence[Sequence[str]] = ()
    note: str = ""

    @property
    def is_wide(self) -> bool:
        return sum(map(self._width, range(len(self.columns)))) > _USUAL_WIDTH

    def blocks(self) -> list[list[int]]:
        """The columns' positions, in blocks that each fit across a page and repeat those that name a row."""
        naming = list(range(self._naming_columns()))
        blocks = [[*naming]]
        for position in range(len(naming), len(self.columns)):
            if sum(map(self._width, [*blocks[-1], position])) > _SMALL_TYPE_WIDTH and blocks[-1] != naming:
                blocks.append([*naming])
            blocks[-1].append(position)
        return blocks

    def _naming_columns(self) -> int:
        """How many of the first columns it takes to tell the rows apart."""
        enough = (n for n in (1, 2, 3) if len({tuple(row[:n]) for row in self.rows}) == len(self.rows))
        return next(enough, 1)

    def _width(self, position: int) -> int:
        cells = (row[position] for row in self.rows)
        widths = map(width_of, [*cells, *self.columns[position].heading.split()])
        return 2 + min(max(widths, default=0), LONGEST_CELL)


def width_of(text: str) -> int:
    """In Latin characters. A Chinese one takes the room of two."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
