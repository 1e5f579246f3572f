"""A table of text, ready for a page."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

LONGEST_TABLE = 60
# In characters: a cell that wraps, and what fits across A4 in the usual type and in small type.
LONGEST_CELL, _USUAL_WIDTH, _SMALL_TYPE_WIDTH = 28, 95, 115
_SPELLINGS = {
    "beta": "β", "sigma": "σ", "omega2": "ω₂", "dt": "time step", "std": "standard deviation",
    "pga": "PGA", "pgv": "PGV", "ida": "IDA", "carlo": "Carlo", "poisson": "Poisson",
    "opensees": "OpenSees", "omega": "ω", "cov": "coefficient of variation",
}  # fmt: skip
_PHRASES = {
    "paper_overturning": "overturning (Ren et al.)",
    "housner_overturning": "overturning (Housner)",
    "past_bearing_limit": "beyond bearing limit",
    "fell": "overturned or collapsed",
    "mean_over_std": "mean / standard deviation",
}
_NAME = "[a-z][a-z0-9_]*"
_DOTTED = rf"{_NAME}(\.[\w -]+)+"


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


def label(*keys: str) -> str:
    """Keys as words. One that is not a field's name, such as a bearing's, stays as it is.

    >>> label("peak_pga", "B_2")
    'peak PGA, B_2'
    >>> label("model.storeys.0.mass"), label("analysis.x.pga"), label("model.bearings.B_2.yield_force")
    ('storey 1 mass', 'PGA along x', 'bearings B_2 yield force')
    """
    return ", ".join(_dotted(key) if re.fullmatch(_DOTTED, key) else _words(key) for key in keys)


def keys_in_words(text: str) -> str:
    """A sentence of ours, with words for the keys that it names.

    >>> keys_in_words("steel.ultimate_strain and rubber_thickness (B2)")
    'steel ultimate strain and rubber thickness (B2)'
    """
    return re.sub(rf"\b[a-z]+([._]{_NAME})+", lambda found: label(found[0]), text)


def capitalised(words: str) -> str:
    """Only a first Latin letter changes, since σ is not Σ, nor k1 K1."""
    return words[0].upper() + words[1:] if re.match("[a-z]{2}", words) else words


def _words(key: str) -> str:
    if not re.fullmatch(_NAME, key):
        return key
    return _PHRASES.get(key) or " ".join(_SPELLINGS.get(word, word) for word in key.split("_"))


def _dotted(key: str) -> str:
    """Keys count a list's items from 0, and readers from 1."""
    if record := re.fullmatch(r"analysis\.([xyz])(\..+)?", key):
        return f"{label(record[2][1:]) if record[2] else 'record'} along {record[1]}"
    words: list[str] = []
    for part in re.sub(r"^(model|analysis)\.(?!kind$)", "", key).split("."):
        if part.isdecimal() and words:
            words[-1] = re.sub("s$", "", re.sub("ies$", "y", words[-1]))
        words.append(str(int(part) + 1) if part.isdecimal() else _words(part))
    return " ".join(words)
