"""A table of text, ready for a page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

LONGEST_TABLE = 60
# In characters: a cell that wraps, and what fits across A4 in the usual type and in small type.
LONGEST_CELL, _USUAL_WIDTH, _SMALL_TYPE_WIDTH = 28, 95, 115
_SPELLINGS = {
    "beta": "β", "sigma": "σ", "omega2": "ω₂", "dt": "time step", "std": "standard deviation",
    "pga": "PGA", "pgv": "PGV", "ida": "IDA", "carlo": "Carlo", "poisson": "Poisson",
}  # fmt: skip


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
        cells = (min(len(row[position]), LONGEST_CELL) for row in self.rows)
        return 2 + max([0, *cells, *map(len, self.columns[position].heading.split())])


def label(*keys: str) -> str:
    """Keys as words. One that is not a field's name, such as a bearing's, stays as it is.

    >>> label("peak_pga", "B_2")
    'peak PGA, B_2'
    """
    return ", ".join(
        " ".join(_SPELLINGS.get(word, word) for word in key.split("_"))
        if re.fullmatch("[a-z][a-z0-9_]*", key)
        else key
        for key in keys
    )
